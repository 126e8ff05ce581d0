def escape(cx, cy):
    x, y, i = 0.0, 0.0, 0
    while not (i == 200 or x * x + y * y > 4.0):
        x, y, i = x * x - y * y + cx, 2.0 * x * y + cy, i + 1
    return i
print(sum(escape((k % 400) / 160.0 - 2.0, (k // 400) / 160.0 - 1.25) for k in range(160000)))
