-- The program that the tests of calls share. Its second test fails, and no test
-- reaches `refund` or the first branch of `price`.

return [[
let price: Int -> Int = fun count ->
  if count < 0 then 0
  else if count < 10 then count * 5
  else count * 4
in

let total: [Int] -> Int = fun counts ->
  case counts
  | [] => 0
  | count :: others =>
    let first = price(count) in
    first + total(others)
  end
in

let refund: Int -> Int = fun paid -> if paid > 0 then paid else 0 in

test total([1]) == 5 end;
test total([2, 30]) == 160 end;
]]
