local function escape(cx, cy)
  local x, y, i = 0.0, 0.0, 0
  while not (i == 200 or x * x + y * y > 4.0) do x, y, i = x * x - y * y + cx, 2.0 * x * y + cy, i + 1 end
  return i
end
local sum = 0
for k = 0, 159999 do sum = sum + escape((k % 400) / 160.0 - 2.0, (k // 400) / 160.0 - 1.25) end
print(sum)
