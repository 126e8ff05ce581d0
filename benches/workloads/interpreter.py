def down(k): return ("call", ("add", ("var", "n"), ("num", -k)))
body = ("less", ("var", "n"), ("num", 2), ("var", "n"), ("add", down(1), down(2)))
def lookup(env, name):
    while env:
        if env[0][0] == name: return env[0][1]
        env = env[1]
    return 0
def run(t, env):
    tag = t[0]
    if tag == "num": return t[1]
    if tag == "var": return lookup(env, t[1])
    if tag == "add": return run(t[1], env) + run(t[2], env)
    if tag == "less": return run(t[3] if run(t[1], env) < run(t[2], env) else t[4], env)
    return run(body, (("m", 0), (("n", run(t[1], env)), None)))
print(run(("call", ("num", 28)), None))
