local function steps(n)
  local count = 0
  while n ~= 1 do
    if n % 2 == 0 then n = n // 2 else n = 3 * n + 1 end
    count = count + 1
  end
  return count
end
local sum = 0
for n = 200000, 1, -1 do sum = sum + steps(n) end
print(sum)
