//! Where actions put what they write, among comments and slips.

use expect_test::expect;

use crate::{
    actions::{check_edits, titles},
    with_live,
};

#[test]
fn a_closer_goes_where_it_belongs() {
    check_edits(
        &[
            ("Insert `end`", "$0test 1 == 1;\ntest 2 == 2 end"),
            ("Insert `end`", "$0test 1 == 1; # one #"),
            ("Insert `)`", "$0test int_plus(\n1,\n2 == 3 end;\n3"),
            ("Insert `)`", "$0int_plus(\n1,\n2 # two #"),
            ("Insert `)`", "let f = ? in $0test f(\n1000,\n2000,\n3000 end"),
            ("Insert `]`", "length($0[1, 2)"),
            ("Insert `)`", "$0[(1, 2,\n(3, 4)]"),
            ("Insert `in`", "$0let a = 1;\nlet b = 2 in a + b"),
            ("Insert `)`", "$0int_plus(abs(1, 2)"),
            ("Insert `)`", "$0string_of_int(1 ++ \"a\""),
            ("Insert `in`", "$0let a = 1 # one #\nlet b = 2 in a + b"),
            ("Insert `)`", "$0let a = abs(1\nlet b = 2 in a + b"),
            ("Insert `]`", "$0abs(length([1"),
            ("Insert `\"`", "$0let s = string_length(\"a b) in # three #\ns"),
            ("Insert `in` and `#`", "$0let a = 1 # one\na"),
            ("Insert `#`", "$0# a note\n1"),
        ],
        expect![[r#"
            test 1 == 1 end;
            test 2 == 2 end
            test 1 == 1 end; # one #
            test int_plus(
            1,
            2) == 3 end;
            3
            int_plus(
            1,
            2) # two #
            let f = ? in test f(
            1000,
            2000,
            3000) end
            length([1, 2])
            [(1, 2),
            (3, 4)]
            let a = 1 in
            let b = 2 in a + b
            int_plus(abs(1), 2)
            string_of_int(1) ++ "a"
            let a = 1 in # one #
            let b = 2 in a + b
            let a = abs(1) in
            let b = 2 in a + b
            abs(length([1]))
            let s = string_length("a b") in # three #
            s
            let a = 1 in # one #
            a
            # a note #
            1
        "#]],
    );
}

#[test]
fn a_stray_token_goes_with_its_blanks() {
    check_edits(
        &[
            ("Remove `end`", "$0let a = 1 end in a"),
            ("Remove `)`", "let a =\n  1\n  $0)\nin a"),
            ("Remove `)`", "$0abs(1)))"),
            ("Insert `]` in place of `)`", "$0[1, 2)"),
            ("Insert `)` in place of `]`", "$0let a = (1] in a"),
            ("Remove `)`", "$0if true)then 1 else 2"),
        ],
        expect![[r#"
            let a = 1 in a
            let a =
              1
            in a
            abs(1)
            [1, 2]
            let a = (1) in a
            if true then 1 else 2
        "#]],
    );
}

#[test]
fn a_mend_that_would_leave_another_error_is_not_offered() {
    let offered = with_live("true $0| true => 1", titles);
    assert!(!offered.contains("Remove"), "{offered}");
}

#[test]
fn comments_stay_with_their_code() {
    check_edits(
        &[
            ("Add the missing", "$0case true\n| true => 1 # yes #\nend"),
            ("Add the missing", "$0case true\n| true => 1 end # all #"),
            ("Define", "# Doubles, #\n# slowly. #\nlet f = fun n -> $0help(n) in f(1)"),
            ("Unwrap", "$0^^probe(\n  # why #\n  1\n  + 2\n)"),
            ("Unwrap", "let a = $0^^probe(\n  # why #\n  1 # one #\n) in a"),
            ("Unwrap", "2 * $0{! 1 + 2 # how # !}"),
            ("Fill with [", "[0] @ $0abs( # one # 1)"),
            ("Fill with case", "fun (b: Bool) -> $0? # to do #"),
        ],
        expect![[r#"
            case true
            | true => 1 # yes #
            | false => ?
            end
            case true
            | true => 1 | false => ? end # all #
            let help = fun x -> ? in
            # Doubles, #
            # slowly. #
            let f = fun n -> help(n) in f(1)
            # why #
            1
            + 2
            let a =
              # why #
              1 # one #
            in a
            2 * (1 + 2 # how #)
            [0] @ [abs( # one # 1)]
            fun (b: Bool) -> case b | true => ? | false => ? end # to do #
        "#]],
    );
}

#[test]
fn an_empty_case_gets_a_rule_for_each_form() {
    check_edits(
        &[
            ("Add the missing", "type T = A + B(Int) in fun (t: T) -> $0case t end"),
            ("Add the missing", "fun (xs: [Int]) ->\n\t$0case xs\n\tend"),
            ("Add the missing", "fun (b: Bool) ->\n  $0case b end"),
            ("Add the missing", "$0case Some(1) end"),
            ("Add the missing", "$0case true, 1, [1] end"),
            ("Add the missing", "$0case ([1], [2]) end"),
            ("Add the missing", "$0case (on=true) end"),
            ("Add the missing", "$0case 1 end"),
        ],
        expect![[r#"
            type T = A + B(Int) in fun (t: T) -> case t | A => ? | B(n) => ? end
            fun (xs: [Int]) ->
            	case xs
            	| [] => ?
            	| x :: rest => ?
            	end
            fun (b: Bool) ->
              case b
              | true => ?
              | false => ?
              end
            case Some(1) | None => ? | Some(x) => ? end
            case true, 1, [1] | (true, n, []) => ? | (true, n, x :: rest) => ? | (false, n, []) => ? | (false, n, x :: rest) => ? end
            case ([1], [2]) | ([], []) => ? | ([], x :: rest) => ? | (x :: rest, []) => ? | (x :: rest, x2 :: rest2) => ? end
            case (on=true) | (on=true) => ? | (on=false) => ? end
            case 1 | _ => ? end
        "#]],
    );
}

#[test]
fn an_unused_function_is_renamed_in_its_own_body_too() {
    check_edits(
        &[("Rename to", "(let $0loop = fun n -> loop(n) in 1)")],
        expect![[r#"
            (let _loop = fun n -> _loop(n) in 1)
        "#]],
    );
}
