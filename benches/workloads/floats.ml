let rec escape cx cy x y i =
  if i = 200 || x *. x +. y *. y > 4.0 then i else escape cx cy (x *. x -. y *. y +. cx) (2.0 *. x *. y +. cy) (i + 1)
let rec grid k sum =
  if k = 160000 then sum
  else grid (k + 1) (sum + escape (float (k mod 400) /. 160.0 -. 2.0) (float (k / 400) /. 160.0 -. 1.25) 0.0 0.0 0)
let () = print_int (grid 0 0)
