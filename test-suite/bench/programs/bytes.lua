-- Work on the bytes of strings: dictionary compression, base 64 and a checksum.
local seed
local function random(limit)
  seed = seed * 16807 % 2147483647
  return seed % limit + 1
end

local byte, char, floor = string.byte, string.char, math.floor

local function makeText(count)
  seed = 9
  local words, text = {}, {}
  for i = 1, 300 do
    words[i] = ""
    for _ = 1, random(7) + 1 do words[i] = words[i] .. char(96 + random(26)) end
  end
  for i = 1, count do text[i] = words[random(random(#words))] end
  return table.concat(text, " ")
end

local function compress(text)
  local codeOf, size, codes, prefix = {}, 256, {}, ""
  for code = 1, size do codeOf[char(code - 1)] = code end
  for i = 1, #text do
    local letter = text:sub(i, i)
    local longer = prefix .. letter
    if codeOf[longer] then
      prefix = longer
    else
      size = size + 1
      codes[#codes + 1], codeOf[longer], prefix = codeOf[prefix], size, letter
    end
  end
  codes[#codes + 1] = codeOf[prefix]
  return codes
end

local function expand(codes)
  local phrases, pieces, previous = {}, {}, nil
  for code = 1, 256 do phrases[code] = char(code - 1) end
  for i, code in ipairs(codes) do
    local phrase = phrases[code] or previous .. previous:sub(1, 1)
    if previous then phrases[#phrases + 1] = previous .. phrase:sub(1, 1) end
    pieces[i], previous = phrase, phrase
  end
  return table.concat(pieces)
end

local alphabet = {byte("ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/", 1, -1)}

local function base64(text)
  local groups = {}
  for i = 1, #text - 2, 3 do
    local a, b, c = byte(text, i, i + 2)
    local bits = (a * 256 + b) * 256 + c
    groups[#groups + 1] = char(alphabet[floor(bits / 262144) + 1], alphabet[floor(bits / 4096) % 64 + 1],
      alphabet[floor(bits / 64) % 64 + 1], alphabet[bits % 64 + 1])
  end
  return table.concat(groups)
end

local function checksum(text)
  local low, high = 1, 0
  for i = 1, #text do
    low = (low + byte(text, i)) % 65521
    high = (high + low) % 65521
  end
  return low, high
end

local text = makeText(90000)

local function run()
  local codes = compress(text)
  assert(expand(codes) == text)
  return ("%d %d %d"):format(#codes, checksum(base64(text)))
end

if ... then return run end
print(run())
