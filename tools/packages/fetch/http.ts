// One download, through npm's own agent, so that proxies and certificates work as they do for npm.
import http from "node:http";
import https from "node:https";
import { setTimeout as sleep } from "node:timers/promises";
import { gunzipSync } from "node:zlib";
import { getAgent } from "@npmcli/agent";
import { MOST_PACKAGE_BYTES } from "../../checker/formats/tar.ts";
import { type Asker, authorizationFor, connectionFor } from "../settings/access.ts";

/** Its message names no more of an address than the host, since a path may hold a token. */
export class HttpError extends Error {
  readonly mayPass: boolean;

  constructor(message: string, mayPass = false) {
    super(message);
    this.mayPass = mayPass;
  }
}

const MOST_REDIRECTS = 10;
const PASSING_STATUS = /^(?:408|420|429|5..)$/;
const PASSING_CODE = /^(?:ECONNRESET|ECONNREFUSED|EPIPE|ETIMEDOUT|EAI_AGAIN|E\w+TIMEOUT)$/;

async function request(url: URL, asker: Asker): Promise<http.IncomingMessage> {
  const authorization = authorizationFor(url, asker);
  const { proxy, noProxy, ...tls } = connectionFor(url, asker.settings);
  const timeout = Number(asker.settings.get("fetch-timeout") ?? 300_000);
  const headers = {
    accept: "application/vnd.npm.install-v1+json, application/json; q=0.8, */*; q=0.5",
    "user-agent": "rules_tscheck",
    ...(!url.pathname.endsWith(".tgz") && { "accept-encoding": "gzip" }),
    ...(authorization !== undefined && { authorization }),
  };
  const agent = getAgent(url, { proxy, noProxy, timeout, ...tls });
  return new Promise((resolve, reject) => {
    (url.protocol === "https:" ? https : http).get(url, { agent, headers, ...tls }, resolve).on("error", reject);
  });
}

async function bodyOf(response: http.IncomingMessage, url: URL): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let length = 0;
  for await (const chunk of response as AsyncIterable<Buffer>) {
    chunks.push(chunk);
    if ((length += chunk.length) > MOST_PACKAGE_BYTES) throw new HttpError(`${url.origin} sends too much`);
  }
  const body = Buffer.concat(chunks);

  // Some servers call a tarball's own compression an encoding.
  const isEncoded = response.headers["content-encoding"] === "gzip" && !url.pathname.endsWith(".tgz");
  return isEncoded ? gunzipSync(body, { maxOutputLength: MOST_PACKAGE_BYTES }) : body;
}

/** Each step of a redirect gets only the credentials of its own address. */
async function follow(start: URL, asker: Asker): Promise<Buffer> {
  let url = start;
  for (let redirects = 0; redirects <= MOST_REDIRECTS; redirects++) {
    try {
      const response = await request(url, asker);
      const { statusCode = 0, headers } = response;
      if (statusCode === 200) return await bodyOf(response, url);
      response.resume();
      if (headers.location === undefined || Math.floor(statusCode / 100) !== 3) {
        throw new HttpError(`${url.origin} answered ${statusCode}`, PASSING_STATUS.test(String(statusCode)));
      }
      url = new URL(headers.location, url);
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      if (code === undefined) throw error;
      throw new HttpError(`${url.origin} cannot be reached (${code})`, PASSING_CODE.test(code));
    }
  }
  throw new HttpError(`${start.origin} redirects without end`);
}

export async function get(address: string, asker: Asker): Promise<Buffer> {
  if (!URL.canParse(address)) throw new HttpError("its address is not a URL");
  const retries = Number(asker.settings.get("fetch-retries") ?? 3);
  for (let attempt = 0; ; attempt++) {
    try {
      return await follow(new URL(address), asker);
    } catch (error) {
      if (!(error instanceof HttpError && error.mayPass && attempt < retries)) throw error;
      await sleep(Math.min(250 * 4 ** attempt, 60_000));
    }
  }
}
