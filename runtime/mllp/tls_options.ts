/** Certificates and keys for TLS, as PEM text. */
export interface TlsOptions {
  /** This side's certificate, followed by any intermediate ones. A server needs one. */
  cert?: string;
  /** The certificate's private key. */
  key?: string;
  /**
   * The authorities to trust for the peer's certificate. A server that has them refuses a client without such a
   * certificate; a client that has none trusts the usual public ones.
   */
  ca?: string;
}
