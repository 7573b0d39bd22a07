-- Prints values in a form that is the same on every run and shows every byte.
local function text(value, depth)
  local kind = type(value)
  if kind == "string" then
    local masked = value:gsub("0x%x%x%x%x%x%x+", "ADDRESS")
    return '"' .. masked:gsub('[%z\1-\31\127-\255"\\]', function(c) return "\\" .. c:byte() end) .. '"'
  elseif kind == "number" then
    return value ~= value and "nan" or ("%.17g"):format(value)
  elseif kind == "table" and depth < 2 and value ~= _G then
    local fields = {}
    for k, v in pairs(value) do fields[#fields + 1] = text(k, 2) .. "=" .. text(v, depth + 1) end
    table.sort(fields)
    return "{" .. table.concat(fields, ",") .. "}"
  end
  return (kind == "nil" or kind == "boolean") and tostring(value) or kind
end

return function(...)
  local parts = {...}
  for i = 1, select("#", ...) do parts[i] = text(parts[i], 0) end
  io.stdout:write(table.concat(parts, " "), "\n")
end
