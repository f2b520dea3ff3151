// Bazel 7 insists on version 2.0 of the remote protocol, and BuildBox announces 2.1 and later.
// This relay lowers that one announced number. Every other byte passes through unchanged.
import { once } from "node:events";
import http2 from "node:http2";
import net from "node:net";

// ServerCapabilities.low_api_version (field 4) = {major: 2, minor: 1}
const LOW_VERSION = Buffer.from([0x22, 0x04, 0x08, 0x02, 0x10, 0x01]);

// Megabytes. The default is too little for the upload of a toolchain.
const LIMITS = { maxSessionMemory: 1024 };

export interface Relay {
  port: number;
  close(): void;
}

export async function startRelay(socket: string): Promise<Relay> {
  const backend = http2.connect("http://localhost", { ...LIMITS, createConnection: () => net.connect(socket) });
  await once(backend, "connect");
  const sessions: http2.Http2Session[] = [backend];
  const server = http2.createServer(LIMITS);
  const close = (): void => {
    server.close();
    for (const session of sessions) session.destroy();
  };
  backend.on("error", close);
  server.on("session", (session) => sessions.push(session));
  server.on("stream", (client: http2.ServerHttp2Stream, headers) => forward(backend, client, headers));
  await once(server.listen(0, "127.0.0.1"), "listening");
  return { port: (server.address() as net.AddressInfo).port, close };
}

function forward(
  backend: http2.ClientHttp2Session,
  client: http2.ServerHttp2Stream,
  headers: http2.IncomingHttpHeaders,
): void {
  const call = backend.request(headers);
  let trailers: http2.OutgoingHttpHeaders = {};
  client.pipe(call);
  call.on("trailers", (received) => (trailers = received));
  call.on("response", (response) => {
    if (client.destroyed) return;
    if ("grpc-status" in response) return client.respond(response, { endStream: true });
    client.respond(response, { waitForTrailers: true });
    client.on("wantTrailers", () => client.sendTrailers(trailers));
    if (headers[":path"]?.endsWith("/GetCapabilities")) call.on("data", lowerVersion);
    call.pipe(client);
  });
  call.on("error", () => client.destroy());
  client.on("error", () => call.destroy());
}

function lowerVersion(chunk: Buffer): void {
  const start = chunk.indexOf(LOW_VERSION);
  if (start >= 0) chunk[start + LOW_VERSION.length - 1] = 0;
}
