local function f(...) return select(2, ...) end
local function g() return pcall(error, "caught") end
print(f(1, 2, 3))
print(g())
print(pcall(function() return error("where") end))
print(pcall(function() return ("x"):rep() end))
