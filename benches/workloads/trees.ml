type tree = Leaf | Node of tree * int * tree
let rec insert t key = match t with
  | Leaf -> Node (Leaf, key, Leaf)
  | Node (l, k, r) -> if key < k then Node (insert l key, k, r) else if key > k then Node (l, k, insert r key) else t
let rec weigh t d = match t with Leaf -> 0 | Node (l, _, r) -> d + weigh l (d + 1) + weigh r (d + 1)
let rec grow t n seed = if n = 0 then t else grow (insert t seed) (n - 1) (seed * 48271 mod 2147483647)
let () = print_int (weigh (grow Leaf 150000 1) 1)
