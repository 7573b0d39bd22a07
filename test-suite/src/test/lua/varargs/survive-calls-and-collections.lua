local function deep(n) return n > 0 and 1 + deep(n - 1) or 0 end
local function f(...)
  deep(500)
  collectgarbage()
  local a, b = ...
  return a[1], b
end
print(f({"kept"}, ("x"):rep(3)))
