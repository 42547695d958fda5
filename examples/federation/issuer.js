// Stands in for an identity provider: it publishes a key, and signs whatever this process asks it to.
import { exportJWK, generateKeyPair, SignJWT } from "jose";
import { serveJson } from "./subgraph.js";

export async function startIssuer(audience) {
  const { publicKey, privateKey } = await generateKeyPair("ES256");
  const header = { alg: "ES256", kid: "example" };
  const keys = [{ ...(await exportJWK(publicKey)), ...header }];
  const url = await serveJson((request) =>
    request.url === "/keys" ? { keys } : { issuer: url, jwks_uri: `${url}/keys` },
  );
  const tokenOf = (claims) =>
    new SignJWT(claims)
      .setProtectedHeader(header)
      .setIssuer(url)
      .setAudience(audience)
      .setIssuedAt()
      .setExpirationTime("8h")
      .sign(privateKey);
  return { url, tokenOf };
}
