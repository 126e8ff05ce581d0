type term = Num of int | Var of string | Add of term * term | Less of term * term * term * term | Call of term
let down k = Call (Add (Var "n", Num (-k)))
let body = Less (Var "n", Num 2, Var "n", Add (down 1, down 2))
let rec lookup env (name : string) = match env with [] -> 0 | (key, v) :: rest -> if key = name then v else lookup rest name
let rec run t env = match t with
  | Num n -> n
  | Var name -> lookup env name
  | Add (a, b) -> run a env + run b env
  | Less (a, b, yes, no) -> run (if run a env < run b env then yes else no) env
  | Call a -> run body [("m", 0); ("n", run a env)]
let () = print_int (run (Call (Num 28)) [])
