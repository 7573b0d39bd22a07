local cjson, safe = require "cjson", require "cjson.safe"
for round = 1, ROUNDS do
  local json = round % 7 == 0 and safe or cjson
  if round % 20 == 0 then
    show(json.encode_sparse_array(pick(true, false, "on"), random(4) - 1, random(12)))
    show(json.encode_number_precision(pick(14, 14, random(14))))
    show(json.encode_invalid_numbers(pick(true, true, false, "null")), json.decode_invalid_numbers(pick(true, false)))
    show(json.encode_max_depth(pick(1, 100, 100)), json.decode_max_depth(pick(1, 100, 100)))
  end
  local ok, encoded = try(json.encode, pick(value(0), value(0), {cjson.null, value(2), pick(1, print)}))
  if ok and encoded then
    try(json.decode, encoded)
    try(json.decode, damaged(encoded, pick('"', ",", "]", "}", ":", "\\", "\\u", "\0", " ", "e", ".")))
  end
  try(json.decode, some(5, function()
    return pick("-", "+", "0", "1", "9", ".", "e", "E", "x", "p", "inf", "NaN", "inity", "(", ")", "[", "]", " ", "true")
  end))
  try(json.decode, '"' .. some(3, function() return pick("\\uD83D", "\\uDE00", "\\u00e9", "\\u12", "\\n", "\\x", "z") end) .. '"')
end
local long = {}
for i = 1, 300 do long[i] = i end
show(cjson.decode(cjson.new().encode(long)), tostring(cjson.null), cjson.null == safe.null)
for _, name in ipairs {"encode", "decode", "encode_max_depth", "encode_keep_buffer", "encode_sparse_array"} do
  try(cjson[name])
  try(cjson[name], {})
  try(safe[name], 0)
  try(cjson[name], 1, 2, 3, 4)
end
cjson.decode_max_depth(1e6)
try(cjson.decode, ("["):rep(1e5))
