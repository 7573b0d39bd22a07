local mime, ltn12 = require "mime", require "ltn12"
local function piece()
  return pick(nil, 1, 2, 3, 4, 5) and some(9, function() return pick("\r", "\n", "\r\n", " ", "\t", "=", ".", "4", "a", "Q", "/", bytes(1)) end)
end
for _ = 1, ROUNDS do
  for _, name in ipairs {"b64", "unb64", "qp", "unqp"} do try(mime[name], piece(), piece(), pick(nil, "!")) end
  try(mime.wrp, random(6) - 1, piece(), pick(nil, 4))
  try(mime.qpwrp, random(7) - 1, piece(), pick(nil, 6))
  try(mime.eol, pick(0, 10, 13), piece(), pick(nil, "!"))
  try(mime.dot, random(3) - 1, piece())
end
for _, encoding in ipairs {"base64", "quoted-printable"} do
  local original, parts = bytes(9000), {}
  local filter = ltn12.filter.chain(mime.encode(encoding), mime.wrap(encoding), mime.decode(encoding))
  ltn12.pump.all(ltn12.source.chain(ltn12.source.string(original), filter), (ltn12.sink.table(parts)))
  show(table.concat(parts) == original)
end
