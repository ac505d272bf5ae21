import { VERSION } from "../version.ts";

/** How generated code imports the runtime that belongs to the generator at a URL. */
export function runtimeSpecifier(moduleUrl: string = import.meta.url): string {
  const url = new URL(moduleUrl);
  if (url.hostname === "jsr.io") return `jsr:@hapi/confgen@^${VERSION}/runtime`;
  if (url.protocol === "file:" && url.pathname.includes("/node_modules/")) return "@hapi/confgen/runtime";
  const runtime = new URL(`../../runtime/mod.${url.pathname.endsWith(".js") ? "js" : "ts"}`, url);
  // tsc resolves a plain absolute path, but no file: URL.
  return runtime.protocol === "file:" && !runtime.host && !/[%:]/.test(runtime.pathname)
    ? runtime.pathname
    : runtime.href;
}
