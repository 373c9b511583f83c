// A pricing service for many customers. Needs the packages fastify and piscina.
import Fastify from "fastify";
import { Piscina } from "piscina";
import { attempt, collecting, DeferredException, unwrapAll } from "snan";
import { importLedger, untag } from "snan/array";
import { NoPrice } from "./failures.js";

const PRICES = new Map([["tea", 4.5]]);

function quote({ customer, lines, discount = "0" }) {
  const priced = lines.map(({ sku, quantity }) => ({
    sku,
    total: (PRICES.get(sku) ?? NoPrice.defer({ customer, sku })) * Number(quantity),
  }));
  // The total keeps every failure behind it, so one answer tells the client all that is wrong.
  const sum = priced.reduce((so, { total }) => collecting.add(so, total), 0);
  return {
    total: collecting.sub(
      sum,
      attempt(() => Number(JSON.parse(discount))),
    ),
    lines: priced,
  };
}

export function createService(options) {
  const app = Fastify(options);
  const pool = new Piscina({ filename: new URL("worker.js", import.meta.url).href, maxThreads: 1 });
  app.addHook("onClose", () => pool.destroy());

  // Without this hook, a failed number would reach the client as null.
  app.addHook("preSerialization", async (_request, _reply, payload) => unwrapAll(payload));

  // The log gets the details and the stacks. The client gets what failed, and where in the response.
  app.setErrorHandler((error, request, reply) => {
    if (!(error instanceof DeferredException)) throw error;
    request.log.warn({ failure: error.toJSON() }, "a response held a failed number");
    const others = error.others.map(({ message }) => message);
    reply.code(422).send({ error: error.name, message: error.message, path: error.path, others });
  });

  app.post("/quote", async (request) => quote(request.body));

  app.addContentTypeParser("application/octet-stream", { parseAs: "buffer" }, async (_request, body) => body);
  app.post("/convert/:currency", async ({ body, params }, reply) => {
    if (!Buffer.isBuffer(body) || body.length % 8 !== 0)
      return reply.code(400).send({ message: "the body must be a column of 64-bit floats" });
    // A client chooses these bits, and could make a NaN pass for another customer's failure.
    const amounts = untag(new Float64Array(new Uint8Array(body).buffer));
    const result = await pool.run({ amounts, currency: params.currency });
    // A plain array would drop the tags, so the column is checked while it is still typed.
    const converted = unwrapAll({ amounts: importLedger(result.amounts, result.ledger) });
    return { amounts: Array.from(converted.amounts) };
  });

  return app;
}
