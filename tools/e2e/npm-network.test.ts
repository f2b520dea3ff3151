// Downloads, against servers on loopback that redirect, fail, use TLS or stand in between.
import { execFileSync } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import http from "node:http";
import https from "node:https";
import net from "node:net";
import path from "node:path";
import { beforeAll, expect, onTestFinished, test } from "vitest";
import { fetchAll, pack, scratchFolder, writeFiles } from "./support/index.ts";

const TOKEN = "made-up-token";
let release: ReturnType<typeof pack>;

beforeAll(() => {
  release = pack({ name: "p", files: { "index.d.ts": "sound" } }, scratchFolder());
});

const sendTarball = (_, response): void => response.end(fs.readFileSync(release.tarball));

/** Returns the server's host. */
async function listen(server: http.Server): Promise<string> {
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => server.close().closeAllConnections());
  return `127.0.0.1:${(server.address() as net.AddressInfo).port}`;
}

function fetchWith(npmrc: string, variables = {}, cache?: string): ReturnType<typeof fetchAll> {
  const folder = scratchFolder();
  const packages = { "node_modules/p": { version: "1.0.0", integrity: release.integrity } };
  writeFiles(folder, { ".npmrc": npmrc, "package-lock.json": { lockfileVersion: 3, packages } });
  return fetchAll(path.join(folder, "package-lock.json"), { HOME: folder, ...variables }, cache);
}

const direct = (host: string): string =>
  `registry=http://${host}/\n//${host}/:_authToken=${TOKEN}\nnoproxy=127.0.0.1\n`;

test("a redirect to another host takes no token along", async () => {
  const seen = [];
  const storage = await listen(
    http.createServer(sendTarball).on("request", ({ headers }) => seen.push(headers.authorization)),
  );
  const registry = await listen(
    http.createServer(({ headers }, response) => {
      seen.push(headers.authorization);
      response.writeHead(302, { location: `http://${storage}/blob` }).end();
    }),
  );
  expect(await fetchWith(direct(registry))).toEqual({ p: "sound" });
  expect(seen).toEqual([`Bearer ${TOKEN}`, undefined]);
});

test("a passing failure and a broken connection are tried again", async () => {
  const answers = [
    (_, response) => response.writeHead(503).end(),
    (_, response) => response.writeHead(200, { "content-length": 999 }).write("x", () => response.destroy()),
    sendTarball,
  ];
  const registry = await listen(http.createServer((request, response) => answers.shift()(request, response)));
  expect(await fetchWith(direct(registry))).toEqual({ p: "sound" });
});

test("a refusal names the host and the remedy, and no secret", async () => {
  const registry = await listen(http.createServer((_, response) => response.writeHead(401).end()));
  await expect(fetchWith(`registry=http://user:${TOKEN}@${registry}/${TOKEN}/\nnoproxy=127.0.0.1`)).rejects.toThrow(
    new RegExp(
      `^Cannot fetch p@1.0.0: http://${registry} answered 401. Check the registry, the credentials and the proxy in .npmrc.$`,
    ),
  );
});

test("a damaged file in the store is downloaded again", async () => {
  const [registry, cache] = [await listen(http.createServer(sendTarball)), scratchFolder()];
  await fetchWith(direct(registry), {}, cache);
  const stored = fs.readdirSync(path.join(cache, "_tscheck")).filter((name) => name.endsWith(".tgz"));
  expect(stored).toHaveLength(1);
  fs.writeFileSync(path.join(cache, "_tscheck", stored[0]), "damaged");
  expect(await fetchWith(direct(registry), {}, cache)).toEqual({ p: "sound" });
});

test("a registry with its own certificate needs `cafile`, and is reached through the proxy", async () => {
  const [key, cert] = ["key.pem", "cert.pem"].map((name) => path.join(scratchFolder(), name));
  const subject = ["-subj", "/CN=test", "-addext", "subjectAltName=IP:127.0.0.1,DNS:localhost"];
  execFileSync("openssl", ["req", "-x509", "-newkey", "rsa:2048", "-nodes", "-keyout", key, "-out", cert, ...subject], {
    stdio: "pipe",
  });
  const registry = await listen(
    https.createServer({ key: fs.readFileSync(key), cert: fs.readFileSync(cert) }, sendTarball),
  );
  const tunnels = [];
  const proxy = await listen(
    http.createServer().on("connect", ({ url }, socket) => {
      tunnels.push(url);
      socket.write("HTTP/1.1 200 OK\r\n\r\n");
      const onward = net.connect(Number(registry.split(":")[1]), "127.0.0.1");
      for (const end of [socket, onward]) end.on("error", () => end.destroy());
      socket.pipe(onward).pipe(socket);
    }),
  );
  const [npmrc, unset] = [
    `registry=https://${registry}/\n`,
    { NO_PROXY: undefined, no_proxy: undefined, https_proxy: undefined },
  ];
  await expect(fetchWith(`${npmrc}noproxy=127.0.0.1`)).rejects.toThrow(
    "cannot be reached (DEPTH_ZERO_SELF_SIGNED_CERT)",
  );
  expect(await fetchWith(`${npmrc}cafile=${cert}\nhttps-proxy=http://${proxy}`, unset)).toEqual({ p: "sound" });
  expect(tunnels).toEqual([registry]);
});
