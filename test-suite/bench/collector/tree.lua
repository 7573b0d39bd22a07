-- Returns a function that makes a balanced tree of so many tables.
local function grow(size)
  if size <= 1 then return {} end
  local left = math.floor((size - 1) / 2)
  return {grow(left), (grow(size - 1 - left))}
end
return grow
