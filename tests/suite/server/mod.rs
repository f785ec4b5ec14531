//! `xfacalc serve`.

mod access;
mod client;
mod load;
mod routes;

use crate::support::{button, calculate, number, validate, xdp};

/// `Total` is twice `Count`, which must be below 10. A `Count` of 99 never finishes.
fn doubler() -> String {
    let total = calculate("while (Count == 99) do 1 endwhile\nCount * 2");
    xdp(
        &[number("Count", &validate("$ < 10")), number("Total", &total), button("More", "Count = Count + 1")].concat(),
        "",
    )
}

const VALIDATE: &str = "/v1/forms/double/validate";
const FILL: &str = "/v1/forms/double/fill";
