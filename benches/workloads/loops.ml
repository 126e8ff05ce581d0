let rec steps n count = if n = 1 then count else steps (if n mod 2 = 0 then n / 2 else 3 * n + 1) (count + 1)
let rec total n sum = if n = 0 then sum else total (n - 1) (sum + steps n 0)
let () = print_int (total 200000 0)
