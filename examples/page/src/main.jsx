// A missing price is shown as neither "NaN" nor "FREE". It raises, and the row's error boundary says why.
// To run it, install snan, vite, react and react-dom in this folder, and then `npm run dev`.
import { Component } from "react";
import { createRoot } from "react-dom/client";
import { MissingPrice, totalOf } from "./prices.js";

class Boundary extends Component {
  state = { error: undefined };

  static getDerivedStateFromError(error) {
    return { error };
  }

  render() {
    const { error } = this.state;
    if (!error) return this.props.children;
    if (!(error instanceof MissingPrice)) throw error;
    return <em>Ask us for the price of {error.details.sku}</em>;
  }
}

const Total = ({ amount }) => <b>{amount ? `$${amount.toFixed(2)}` : "FREE"}</b>;

const ORDERS = [["tea", "tea"], ["sample"], ["tea", "saffron"]];

createRoot(document.getElementById("root")).render(
  <ul>
    {ORDERS.map((skus) => (
      <li key={skus.join()}>
        {skus.join(" and ")}:{" "}
        <Boundary>
          <Total amount={totalOf(skus)} />
        </Boundary>
      </li>
    ))}
  </ul>,
);
