const express = require("express");

const app = express().use(
  express.json(),
  express.urlencoded({ extended: true }),
  express.static(__dirname, { maxAge: "1h" }),
);
app.all("/items/:id", (request, response) => {
  const page = Number.parseInt(request.query.page, 10) || 1;
  response
    .cookie("seen", "1", { maxAge: 1000 })
    .json({ id: request.params.id, page, body: request.body, fresh: request.fresh });
});
const server = app.listen(0, "127.0.0.1", async () => {
  const post = (type, body) => ({ method: "POST", headers: { "content-type": type }, body });
  for (const [path, options] of [
    ["items/1"],
    ["items/2?page=3", { headers: { accept: "text/html;q=0.5, */*", "if-modified-since": "never" } }],
    ["items/3", post("application/json", '{"a":1}')],
    ["items/4", post("application/x-www-form-urlencoded", "a[b]=1&c[0]=2&c[x]=3")],
    ["express.cjs", { headers: { range: "bytes=-9" } }],
    ["express.cjs", { headers: { range: "bytes=9-" } }],
    ["absent"],
  ]) {
    const response = await fetch(`http://127.0.0.1:${server.address().port}/${path}`, options);
    console.log(response.status, (await response.text()).length);
  }
  server.close();
  server.closeAllConnections();
});
