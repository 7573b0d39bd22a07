local shared = 0
local resume = coroutine.wrap(function()
  local own = 0
  coroutine.yield(function() own = own + 10 end)
  shared = shared + 1
  return own
end)
local bump = resume()
bump() bump()
shared = 5
print(resume(), shared)
