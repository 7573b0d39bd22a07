local function count(table)
  local entries = 0
  for _ in next, table do entries = entries + 1 end
  return entries
end

local notes, kept = setmetatable({}, {__mode = "k"}), {}
local function fill()
  for _, key in ipairs{{}, function() return kept end, coroutine.create(count), kept} do
    notes[key] = {about = key}
  end
  notes.name, notes[1] = {}, {}
end
fill()
collectgarbage()
print(count(notes), notes[kept].about == kept, type(notes.name), type(notes[1]))
