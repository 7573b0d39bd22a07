-- Many small chunks, each loaded and run once.
local function run()
  local total = 0
  for i = 1, 6e4 do
    total = total + assert(loadstring("local x = ... return x * 2 + " .. i))(i)
  end
  return total
end

if ... then return run end
print(run())
