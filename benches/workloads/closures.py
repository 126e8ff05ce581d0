def adder(n): return lambda x: x + n
def compose(f, g): return lambda x: g(f(x))
def chain(n): return adder(1) if n == 0 else compose(adder(n), chain(n - 1))
total = 0
for _ in range(100000): total = chain(20)(total)
print(total)
