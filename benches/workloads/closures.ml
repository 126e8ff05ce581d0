let adder n = fun x -> x + n
let compose f g = fun x -> g (f x)
let rec chain n = if n = 0 then adder 1 else compose (adder n) (chain (n - 1))
let rec rounds n sum = if n = 0 then sum else rounds (n - 1) (chain 20 sum)
let () = print_int (rounds 100000 0)
