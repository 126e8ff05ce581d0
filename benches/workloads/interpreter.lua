local function down(k) return { "call", { "add", { "var", "n" }, { "num", -k } } } end
local body = { "less", { "var", "n" }, { "num", 2 }, { "var", "n" }, { "add", down(1), down(2) } }
local function lookup(env, name)
  while env do if env[1][1] == name then return env[1][2] end env = env[2] end
  return 0
end
local function run(t, env)
  local tag = t[1]
  if tag == "num" then return t[2]
  elseif tag == "var" then return lookup(env, t[2])
  elseif tag == "add" then return run(t[2], env) + run(t[3], env)
  elseif tag == "less" then return run(run(t[2], env) < run(t[3], env) and t[4] or t[5], env)
  else return run(body, { { "m", 0 }, { { "n", run(t[2], env) } } }) end
end
print(run({ "call", { "num", 28 } }))
