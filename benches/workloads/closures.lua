local function adder(n) return function(x) return x + n end end
local function compose(f, g) return function(x) return g(f(x)) end end
local function chain(n) if n == 0 then return adder(1) end return compose(adder(n), chain(n - 1)) end
local sum = 0
for _ = 1, 100000 do sum = chain(20)(sum) end
print(sum)
