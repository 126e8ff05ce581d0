import sys
sys.setrecursionlimit(10000)
def random(n, seed): return None if n == 0 else (seed, random(n - 1, (seed * 1103 + 12345) % 65521))
def deal(xs):
    a = b = None
    while xs: a, b, xs = (xs[0], b), a, xs[1]
    return a, b
def merge(xs, ys):
    if not xs: return ys
    if not ys: return xs
    return (xs[0], merge(xs[1], ys)) if xs[0] <= ys[0] else (ys[0], merge(xs, ys[1]))
def msort(xs):
    if not xs or not xs[1]: return xs
    a, b = deal(xs)
    return merge(msort(a), msort(b))
h = 0
for n in range(60, 0, -1):
    xs = msort(random(2000, n))
    while xs: h, xs = (h * 31 + xs[0]) % 1000003, xs[1]
print(h)
