-- Strings that are built from single characters.
local function run()
  local total = 0
  for round = 1, 20000 do
    local word, letters = "", {}
    for i = 1, 30 do
      local letter = string.char(97 + (i * round) % 26)
      word, letters[i] = word .. letter, letter:upper()
    end
    total = total + #word + table.concat(letters):byte(round % 30 + 1)
  end
  return total
end

if ... then return run end
print(run())
