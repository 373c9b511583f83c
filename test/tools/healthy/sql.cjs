require("sql.js")().then((SQL) => {
  const db = new SQL.Database();
  db.run("create table readings (sensor text, value real, at text)");
  for (let i = 0; i < 300; i++)
    db.run("insert into readings values (?, ?, ?)", [`s${i % 5}`, i % 9 ? i / 7 : null, "2024-03-01"]);
  const queries = [
    "select sensor, avg(value), sum(value), round(max(value), 2) from readings group by sensor order by 2",
    "select julianday(at), printf('%.3f', value), cast(value as integer), 1.0 / 0 from readings limit 12",
  ];
  console.log(JSON.stringify(queries.map((query) => db.exec(query))), db.export().length);
});
