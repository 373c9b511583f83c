import snan from "snan/vite";

export default { plugins: [snan({ trace: false })] };
