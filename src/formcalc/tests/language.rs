use super::check;

#[test]
fn literals_and_comments() {
    check(&[
        ("1.5e2 + .25 + 3.", "153.25"),
        (r#""say ""yes""""#, r#""say "yes"""#),
        (r#""\u00e9 \ud83d\ude00 \U0001F600 C:\users""#, r#""é 😀 😀 C:\users""#),
        ("1 ; 2\n// 3", "1"),
        ("1 // ends at a carriage return\r2", "2"),
        ("1\u{a0}+\u{a0}1", "2"),
        ("; nothing", "null"),
        ("IF (1) THEN NULL EndIf", "null"),
    ]);
}

#[test]
fn operators_bind_in_order_and_from_the_left() {
    check(&[
        ("2 + 3 * 4 - 6 / 2", "11"),
        ("20 - 5 - 3", "12"),
        ("1 or 0 and 0", "1"),
        ("2 == 2 < 3", "0"),
        ("not 0 + 1", "2"),
        ("- -3 * 2", "6"),
        ("3 ge 3 & 2 ne 1", "1"),
    ]);
}

#[test]
fn null_survives_only_among_nulls() {
    check(&[
        ("null + null", "null"),
        ("null * 4", "0"),
        ("-null", "null"),
        ("not null", "1"),
        ("null | null", "null"),
        ("null == 0", "0"),
        (r#"null == """#, "0"),
        ("null < 1", "0"),
        ("null >= null", "1"),
    ]);
}

#[test]
fn values_are_promoted_to_suit() {
    check(&[
        (r#"" 4 " * "2.5""#, "10"),
        (r#""4 kg" + 1"#, "1"),
        (r#""NaN" + "inf""#, "0"),
        (r#""1.0" == 1"#, "1"),
        (r#""1.0" == "1""#, "0"),
        (r#""10" < "9""#, "1"),
        ("0.1 + 0.2", "0.3"),
        ("Concat(2 / 3)", r#""0.66666666667""#),
        ("Concat(-0)", r#""0""#),
    ]);
}

#[test]
fn variables_live_to_the_end_of_their_block() {
    check(&[
        ("var a", r#""""#),
        ("var a = 1 var A = 2 a", "1"),
        ("var a = 1 do var a = 2 end a", "1"),
        ("var a = 1 if (1) then a = 2 endif a", "2"),
        ("var a = 1 do var a = Concat(a, 2) end", r#""2""#),
        ("var sum = 2 Sum(sum, 1)", "3"),
    ]);
}

#[test]
fn conditions_and_loops_have_values() {
    check(&[
        ("7 if (0) then 1 endif", "0"),
        ("if (0) then 1 elseif (1) then 2 else 3 endif", "2"),
        ("var n = 1 while (n < 100) do n = n * 3 endwhile", "243"),
        ("for i = 1 upto 0 do 5 endfor", "0"),
        ("var s for i = 1 upto 7 step 3 do s = Concat(s, i) endfor", r#""147""#),
        ("var s for i = 5 downto 1 step -2 do s = Concat(s, i) endfor", r#""531""#),
        ("var s for i = 5 downto 1 step 2 do s = Concat(s, i) endfor", r#""531""#),
        ("var n = 4 var c = 0 for i = 1 upto n do n = n - 1 c = c + 1 endfor", "2"),
        (r#"var s foreach x in (1, "b", null) do s = Concat(s, x, "-") endfor"#, r#""1-b--""#),
        (
            "var t = 0 for i = 1 upto 9 do if (i == 2) then continue elseif (i == 5) then break endif t = t + i endfor t",
            "8",
        ),
    ]);
}

#[test]
fn functions_can_recurse_and_hide_built_ins() {
    check(&[
        ("func f(n) do if (n < 2) then n else f(n - 1) + f(n - 2) endif endfunc f(10)", "55"),
        ("func f(n) do var k = n if (n) then f(n - 1) endif k endfunc f(3)", "3"),
        (
            "func even(n) do if (n) then odd(n - 1) else 1 endif endfunc
             func odd(n) do if (n) then even(n - 1) else 0 endif endfunc odd(7)",
            "1",
        ),
        ("var t = 1 func bump() do t = t + 1 endfunc bump() bump() t", "3"),
        ("func Abs(x) do 7 endfunc Abs(-1)", "7"),
        ("func f() do 1 endfunc do func f() do 2 endfunc end f()", "1"),
    ]);
}

#[test]
fn syntax_errors_name_the_place_and_the_cure() {
    check(&[
        ("if (1) then\n  2", "2:4: expected `endif` for the `if` on line 1, found the end of the script"),
        ("if (a = 1) then 2 endif", "1:7: expected `)`, found `=`; to compare, write `==`"),
        ("\"é\" != 2", "1:5: `!=` is not an operator; write `<>` or `ne`"),
        ("if (1) { 2 }", "1:8: `{` has no meaning in FormCalc; is this script JavaScript?"),
        ("1 + \"open", "1:5: this string has no closing quote"),
        ("1 + 1 = 2", "1:7: only a variable or an accessor can be assigned to; to compare, write `==`"),
        ("1 endif", "1:3: `endif` has nothing to belong to"),
        ("break", "1:1: `break` is outside any loop"),
        ("var end", "1:5: expected a name, found the keyword `end`"),
        ("Sum(1,)", "1:7: expected a value, found `)`"),
    ]);
}

#[test]
fn other_errors_arise_only_when_reached() {
    check(&[
        ("1\n2 / (1 - 1)", "2:3: division by zero"),
        ("1e308 * 10", "1:7: the result is too large for a number"),
        ("1 + nan", "1:5: this is not a finite number"),
        ("1 + Summ(2)", "1:5: unknown function `Summ`; did you mean `Sum`?"),
        ("Abs()", "1:1: `Abs(number)` takes 1 argument, not 0; for example, `Abs(-4.5)` gives 4.5"),
        ("func f(a, b) do a endfunc f(1)", "1:27: `f` takes 2 arguments, not 1"),
        ("1 exit", "1:3: `exit` is a reserved word with no documented meaning"),
        ("if (0) then Summ() Abs() exit endif 5", "5"),
        (r#"1 Eval("1 / 0")"#, "1:3: division by zero"),
    ]);
}
