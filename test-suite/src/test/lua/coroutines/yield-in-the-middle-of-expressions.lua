local yield = coroutine.yield
local resume = coroutine.wrap(function(...)
  local t = {yield(), x = yield() .. "-" .. yield(), yield()}
  return t[1], t.x, #t, yield() + yield(), ...
end)
resume("vararg") resume(1, 2) resume("a") resume("b") resume(7, 8, 9) resume(10)
print(resume(20))
