local function insert(t, key)
  if not t then return { false, key, false } elseif key < t[2] then return { insert(t[1], key), t[2], t[3] }
  elseif key > t[2] then return { t[1], t[2], insert(t[3], key) } else return t end
end
local function weigh(t, depth) if not t then return 0 end return depth + weigh(t[1], depth + 1) + weigh(t[3], depth + 1) end
local tree, seed = false, 1
for _ = 1, 150000 do tree, seed = insert(tree, seed), seed * 48271 % 2147483647 end
print(weigh(tree, 1))
