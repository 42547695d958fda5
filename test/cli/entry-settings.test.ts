import { expect, it } from "vitest";
import { readEntrySettings } from "../../src/cli/entry-settings.js";

const OIDC = { LOCUM_OIDC_ISSUER: "https://id.example.com/", LOCUM_OIDC_AUDIENCE: "locum" };

it("has no provider, origin or address by default", async () => {
  expect(await readEntrySettings({}, {})).toEqual({ corsOrigins: [] });
});

it("keeps the issuer as it is written, and puts origins as a browser does", async () => {
  const settings = await readEntrySettings(
    { userType: "Account" },
    {
      ...{ ...OIDC, LOCUM_OIDC_USER_CLAIM: "email\n", LOCUM_OIDC_TENANT_CLAIM: "org" },
      LOCUM_CORS_ORIGINS: "https://App.example.com:443/, http://localhost:3000 capacitor://localhost,",
      LOCUM_PUBLIC_URL: "https://example.com/locum/",
    },
  );
  expect(settings).toEqual({
    oidc: { issuer: "https://id.example.com/", audience: "locum", userClaim: "email", tenantClaim: "org" },
    corsOrigins: ["https://app.example.com", "http://localhost:3000", "capacitor://localhost"],
    publicUrl: "https://example.com/locum",
    userType: "Account",
  });
});

it.each([
  [{ LOCUM_OIDC_ISSUER: OIDC.LOCUM_OIDC_ISSUER }, /^LOCUM_OIDC_AUDIENCE is not set/],
  [{ LOCUM_OIDC_USER_CLAIM: "email" }, /^LOCUM_OIDC_ISSUER is not set/],
  [{ ...OIDC, LOCUM_OIDC_ISSUER: "id.example.com" }, /^LOCUM_OIDC_ISSUER must/],
  [{ LOCUM_OIDC_CLIENT_ID: "console" }, /^LOCUM_OIDC_ISSUER is not set/],
  [{ ...OIDC, LOCUM_OIDC_SCOPE: "openid" }, /^LOCUM_OIDC_CLIENT_ID is not set/],
  [{ ...OIDC, LOCUM_OIDC_CLIENT_ID: "console", LOCUM_OIDC_SCOPE: "locum" }, /^LOCUM_OIDC_SCOPE must have openid/],
  [{ LOCUM_NEO4J_BROWSER_URL: "javascript:alert(1)" }, /^LOCUM_NEO4J_BROWSER_URL must/],
  [{ ...OIDC, LOCUM_OIDC_TENANT: "org" }, /^LOCUM_OIDC_TENANT is not a setting/],
  ...["*", "https://*.example.com", "null", "app.example.com", "localhost:3000", "https://example.com/app"].map(
    (origin) => [{ LOCUM_CORS_ORIGINS: origin }, /^LOCUM_CORS_ORIGINS takes exact/],
  ),
  ...[
    "example.com",
    "ftp://example.com",
    "https://me:secret@example.com",
    "https://example.com?a",
    "https://example.com#",
  ].map((url) => [{ LOCUM_PUBLIC_URL: url }, /^LOCUM_PUBLIC_URL must/]),
])("refuses %j", async (env, message) => {
  await expect(readEntrySettings({}, env)).rejects.toThrow(message);
});

it("refuses a user entity that would clash", async () => {
  await expect(readEntrySettings({ userType: "LocumUser" }, {})).rejects.toThrow(/--user-type/);
});
