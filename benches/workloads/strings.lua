local count, sub = 0, string.sub
for n = 300000, 1, -1 do
  local text = "item " .. n .. "-" .. n * 7
  for i = 1, #text do if sub(text, i, i) == "7" then count = count + 1 end end
end
print(count)
