const total = 3,
  size = 0;
const pages = Math.ceil(total / size); // BORN
console.log(JSON.stringify({ pages }), `/list?page=${pages}`); // USED
