local seen = {}
local function second(event) seen[#seen + 1] = "second " .. event end
local function first(event)
  local hook, mask, count = debug.gethook()
  seen[#seen + 1] = ("first %s %s %q %d"):format(event, tostring(hook == first), mask, count)
  if #seen == 2 then debug.sethook(second, "", 7) end
end

debug.sethook(first, "l")
local total = 0
for i = 1, 10 do
  total = total + i
end
debug.sethook()
print(table.concat(seen, "\n"))

-- A hook that fails is still there afterwards.
local failures = 0
print(pcall(function()
  debug.sethook(function()
    failures = failures + 1
    if failures == 1 then error("from the hook", 0) end
  end, "l")
  return total
end))
debug.sethook()
print(failures)
