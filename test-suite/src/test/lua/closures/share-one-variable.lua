local function counter()
  local count = 0
  return function() count = count + 1 end, function() return count end
end
local bump, read = counter()
local _, other = counter()
bump() bump()
print(read(), other())
