value = "old"
local function switch() setfenv(2, {value = "new"}) end
local function f()
  local before = value
  switch()
  return before, value
end
print(f())
print(value)
