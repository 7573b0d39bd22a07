local original = tostring
tostring = function(value) return "<" .. original(value) .. ">" end
print(1, nil, "a")
tostring = function() return {} end
local _, message = pcall(print, 1)
tostring = original
print(message)
