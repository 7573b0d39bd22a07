-- Library calls on strings of a few bytes.
local words = {"a", "to", "Lua", " pad ", "x=12", "Name", "3.5", "key_1"}

local function run()
  local total = 0
  for i = 1, 2e5 do
    local word = words[i % #words + 1]
    total = total + #word:upper() + #word:lower() + #word:reverse() + #word:rep(2)
      + (word:find("a", 1, true) or 0) + #word:match("^%s*(.-)%s*$") + #word:gsub("%d", "#")
      + #("%s:%d"):format(word, i % 100) + #tostring(i % 100) + (tonumber(word) or 0)
  end
  return total
end

if ... then return run end
print(run())
