local function peek(i)
  if i == 25 then
    for index = 1, 6 do print(debug.getlocal(2, index)) end
    debug.setlocal(2, 1, 1000)
  end
end
local function sum()
  local total, unused = 0, "kept"
  for i = 1, 30 do
    total = total + i
    peek(i)
  end
  return total
end
print(sum())

local lines = 0
for i = 1, 40 do
  if i == 30 then debug.sethook(function() lines = lines + 1 end, "l") end
  local square = i * i
end
debug.sethook()
print(lines)

local function down(n, fails)
  if n == 0 then return fails and debug.traceback("here") or 0 end
  return down(n - 1, fails)
end
for _ = 1, 10 do down(2) end
print(down(2, true))
