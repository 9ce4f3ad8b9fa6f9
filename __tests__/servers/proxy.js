import fs from "node:fs";
import http from "node:http";
import https from "node:https";
import { join } from "node:path";
import { generate } from "selfsigned";
import { temporaryFolder } from "../support/environment.js";

const DNS_NAME = 2;

/**
 * A proxy on loopback. `hosts` names the local server behind each made-up https host, and it connects to nothing but
 * those and 127.0.0.1. Like most, it opens tunnels to port 443 alone. With a `login`, it asks for that.
 */
export async function startProxy(hosts, { login } = {}) {
  const altNames = Object.keys(hosts).map((value) => ({ type: DNS_NAME, value }));
  const pems = await generate([{ name: "commonName", value: "Test" }], {
    keyType: "ec",
    algorithm: "sha256",
    extensions: [{ name: "subjectAltName", altNames }],
  });
  const certificate = join(temporaryFolder(), "certificate.pem");
  fs.writeFileSync(certificate, pems.cert);
  /** Each request that it has passed on. */
  const seen = [];
  const isLetIn = ({ headers }) => !login || headers["proxy-authorization"] === `Basic ${btoa(login)}`;

  const passOn = (url, request, response) => {
    const origin = url.hostname === "127.0.0.1" ? url.origin : hosts[url.hostname];
    if (!origin) return response.writeHead(502).end();
    seen.push({ url: url.href, headers: request.headers });
    const options = { method: request.method, headers: request.headers, agent: false };
    const answer = (reply) => reply.pipe(response.writeHead(reply.statusCode, reply.headers));
    return request.pipe(http.request(origin + url.pathname + url.search, options, answer));
  };
  const tunnelEnd = https.createServer({ key: pems.private, cert: pems.cert }, (request, response) =>
    passOn(new URL(request.url, `https://${request.headers.host}`), request, response),
  );
  const server = http.createServer((request, response) =>
    isLetIn(request) ? passOn(new URL(request.url), request, response) : response.writeHead(407).end(),
  );
  const sockets = new Set();
  server.on("connection", (socket) => sockets.add(socket.on("error", () => {})));
  server.on("connect", (request, socket) => {
    if (!isLetIn(request)) return socket.end("HTTP/1.1 407 Proxy Authentication Required\r\n\r\n");
    if (!(request.url.replace(/:443$/, "") in hosts)) return socket.end("HTTP/1.1 403 Forbidden\r\n\r\n");
    socket.write("HTTP/1.1 200 Connection Established\r\n\r\n");
    return tunnelEnd.emit("connection", socket);
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));

  return {
    url: `http://127.0.0.1:${server.address().port}`,
    certificate,
    seen,
    close() {
      for (const socket of sockets) socket.destroy();
      return new Promise((resolve) => server.close(resolve));
    },
  };
}
