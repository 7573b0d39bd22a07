local env = {value = "thread", tostring = tostring}
coroutine.wrap(function()
  setfenv(0, env)
  print(getfenv(0) == env, getfenv(1) == _G, loadstring("return value")())
  print(coroutine.wrap(function() return getfenv(0) == env end)())
end)()
print(getfenv(0) == _G, loadstring("return value")())
