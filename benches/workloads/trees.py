def insert(t, key):
    if t is None: return (None, key, None)
    l, k, r = t
    return (insert(l, key), k, r) if key < k else (l, k, insert(r, key)) if key > k else t
def weigh(t, depth): return 0 if t is None else depth + weigh(t[0], depth + 1) + weigh(t[2], depth + 1)
tree, seed = None, 1
for _ in range(150000): tree, seed = insert(tree, seed), seed * 48271 % 2147483647
print(weigh(tree, 1))
