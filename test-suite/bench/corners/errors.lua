-- Errors that are raised and caught: texts, tables and faults of the language.
local function check(i)
  if i % 3 == 0 then error("not a multiple") end
  if i % 3 == 1 then error({code = i}) end
  local missing
  return missing.field
end

local function call(i) return (check(i)) end

local function run()
  local caught = 0
  for i = 1, 4e5 do
    if not pcall(call, i) then caught = caught + 1 end
  end
  return caught
end

if ... then return run end
print(run())
