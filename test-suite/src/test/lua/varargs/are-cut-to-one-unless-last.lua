local function f(...)
  local a, b, c = ...
  print(a, b, c)
  print(..., "end")
  print((...))
  print(#{..., ...})
end
f(1, 2)
f()
