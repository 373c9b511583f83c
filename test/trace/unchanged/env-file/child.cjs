const count = 0;
console.log(process.title, process.env.NODE_OPTIONS, count / count); // BORN
