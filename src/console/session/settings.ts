/** What the server writes into the page. None of it is secret. */
interface Settings {
  /** Where the API is, from the page. */
  readonly api: string;
  /** Under `locum dev`. */
  readonly isTryOut: boolean;
  readonly neo4jBrowser?: string;
  readonly oidc?: { issuer: string; audience: string; clientId: string; scope: string };
}

const meta = (selector: string) => document.querySelector<HTMLMetaElement>(`meta[${selector}]`);

export const settings = JSON.parse(decodeURIComponent(meta("name=locum-settings")?.content ?? "")) as Settings;

/** Lets a library add a style sheet under the content security policy. */
export const nonce = meta("property=csp-nonce")?.nonce ?? "";
