import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { extname, join } from "node:path";

/** @type {Record<string, string>} */
const TYPES = { ".html": "text/html", ".js": "text/javascript", ".wasm": "application/wasm" };

/**
 * Serves a folder on the loopback address. A route is a function of the request and the response, or
 * `{ body, headers }`.
 * @param {string} folder
 * @param {Record<string, import("node:http").RequestListener | { body?: string | Buffer, headers?: object }>} routes
 */
export async function serve(folder, routes = {}, port = 0) {
  const server = createServer(async (request, response) => {
    const { pathname } = new URL(request.url ?? "/", "http://localhost");
    const route = routes[pathname];
    if (typeof route === "function") return route(request, response);
    const body = route?.body ?? (await readFile(join(folder, pathname)).catch(() => undefined));
    const type = TYPES[extname(pathname)] ?? "text/plain";
    response.writeHead(body === undefined ? 404 : 200, { "content-type": type, ...route?.headers }).end(body);
  });
  await new Promise((resolve) => server.listen(port, "127.0.0.1", () => resolve(null)));
  return {
    origin: `http://127.0.0.1:${/** @type {import("node:net").AddressInfo} */ (server.address()).port}`,
    close() {
      server.closeAllConnections();
      server.close();
    },
  };
}
