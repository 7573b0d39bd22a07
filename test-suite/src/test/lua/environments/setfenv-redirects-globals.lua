value = "global"
local function f() written = true return value end
local env = {value = "private"}
print(f(), setfenv(f, env) == f, f(), env.written, getfenv(f) == env)
