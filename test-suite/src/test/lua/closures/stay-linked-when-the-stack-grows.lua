local value = "before"
local function dive(n)
  local mine = n
  local function get() return mine end
  if n == 0 then value = "after" return 0 end
  local below = dive(n - 1)
  mine = mine + 1
  return below + get()
end
print(dive(300), value)
