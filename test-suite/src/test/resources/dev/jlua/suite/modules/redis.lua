-- Runs as it is under EVAL, where the two modules are globals.
for _ = 1, ROUNDS do
  local _, packed = try(cmsgpack.pack, value(0), pick(nil, 0 / 0 ~= 0 / 0, type, value(2)))
  try(cmsgpack.unpack, packed)
  -- A table as a key would make the order of pairs depend on addresses.
  local ok, first = pcall(cmsgpack.unpack, damaged(packed, bytes(2)))
  show(ok, type(first) == "table" and #first or first)
  try(cmsgpack.unpack_one, packed, pick(nil, 0, -1, #packed, #packed + 1))
  try(cmsgpack.unpack_limit, packed, random(5) - 2)

  local format, values = "", {}
  for i = 1, random(5) do
    local option = pick("b", "B", "h", "H", "l", "L", "T", "i", "I", "i3", "I5", "i12", "f", "d", "s", "c", "c2", "c0", "x",
      "<", ">", "!", "!4", " ", pick("y", "i33", "!3", "i0", "="))
    format = format .. option
    if option:find("^[sc]") then
      values[#values + 1] = bytes(4)
    elseif option:find("^[^x<>! ]") then
      values[#values + 1] = i == 5 and "word" or number()
    end
  end
  show(format)
  local fits, data = try(struct.pack, format, unpack(values))
  try(struct.size, format)
  try(struct.unpack, format, fits and data or bytes(20))
  try(struct.unpack, format, bytes(30), random(6) - 2)
end
local cycle = {}
cycle[1] = {next = cycle}
try(cmsgpack.pack, cycle)
try(cmsgpack.pack)
for _, length in ipairs {65535, 65536} do show(cmsgpack.pack(("x"):rep(length)):sub(1, 6)) end
try(cmsgpack.unpack, ("\145"):rep(9000))
try(cmsgpack.unpack, ("\1"):rep(9000))
try(cmsgpack.unpack, "\221\255\255\255\255\1")
