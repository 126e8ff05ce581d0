let rec sevens text i count =
  if i = String.length text then count else sevens text (i + 1) (if String.sub text i 1 = "7" then count + 1 else count)
let rec rounds n count =
  if n = 0 then count else rounds (n - 1) (sevens ("item " ^ string_of_int n ^ "-" ^ string_of_int (n * 7)) 0 count)
let () = print_int (rounds 300000 0)
