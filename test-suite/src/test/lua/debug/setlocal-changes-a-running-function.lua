local function poke(value) return (debug.setlocal(2, 1, value)) end
local function sample()
  local total = 0
  for i = 1, 5 do
    if i == 3 then print(poke("100")) end
    total = total + i
  end
  return total
end
print(sample(), debug.setlocal(1, 99, 0))
