let rec random n seed = if n = 0 then [] else seed :: random (n - 1) ((seed * 1103 + 12345) mod 65521)
let rec deal xs a b = match xs with [] -> (a, b) | x :: rest -> deal rest (x :: b) a
let rec merge (xs : int list) ys = match xs, ys with
  | [], _ -> ys | _, [] -> xs
  | x :: xr, y :: yr -> if x <= y then x :: merge xr ys else y :: merge xs yr
let rec msort xs = match xs with [] | [_] -> xs | _ -> let a, b = deal xs [] [] in merge (msort a) (msort b)
let rec digest xs h = match xs with [] -> h | x :: rest -> digest rest ((h * 31 + x) mod 1000003)
let rec rounds n h = if n = 0 then h else rounds (n - 1) (digest (msort (random 2000 n)) h)
let () = print_int (rounds 60 0)
