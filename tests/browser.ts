import type { Browser } from "playwright-core";
import { findProgram, ignoreWithout } from "./support.ts";

const CHROMIUM = Deno.env.get("CONFGEN_CHROMIUM") ??
  findProgram("chromium", "chromium-browser", "google-chrome", "chrome");

/** Starts a headless Chromium that makes no connections of its own. The caller closes it. */
export async function launchBrowser(): Promise<Browser> {
  if (!CHROMIUM) throw new Error("Chromium was not found: put it on PATH, or name it in CONFGEN_CHROMIUM");
  const { chromium } = await import("playwright-core");
  return await chromium.launch({
    executablePath: CHROMIUM,
    args: ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"],
  });
}

/** A test in Chromium. Where there is none it shows as ignored, unless `CI` is `true`, where it fails. */
export function browserTest(name: string, fn: (browser: Browser, t: Deno.TestContext) => Promise<void>) {
  Deno.test({
    name,
    ignore: ignoreWithout(CHROMIUM),
    // Playwright keeps timers and pipes of its own until the process ends.
    sanitizeOps: false,
    sanitizeResources: false,
    async fn(t) {
      const browser = await launchBrowser();
      try {
        await fn(browser, t);
      } finally {
        await browser.close();
      }
    },
  });
}
