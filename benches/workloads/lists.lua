local function random(n, seed) if n == 0 then return nil end return { seed, random(n - 1, (seed * 1103 + 12345) % 65521) } end
local function deal(xs)
  local a, b
  while xs do a, b, xs = { xs[1], b }, a, xs[2] end
  return a, b
end
local function merge(xs, ys)
  if not xs then return ys elseif not ys then return xs
  elseif xs[1] <= ys[1] then return { xs[1], merge(xs[2], ys) } else return { ys[1], merge(xs, ys[2]) } end
end
local function msort(xs)
  if not xs or not xs[2] then return xs end
  local a, b = deal(xs)
  return merge(msort(a), msort(b))
end
local h = 0
for n = 60, 1, -1 do
  local xs = msort(random(2000, n))
  while xs do h, xs = (h * 31 + xs[1]) % 1000003, xs[2] end
end
print(h)
