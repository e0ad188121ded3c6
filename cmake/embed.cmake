# Writes FILES into the C source OUTPUT, as the table that src/base/embedded.h declares.

set(arrays "")
set(rows "")
foreach(path IN LISTS FILES)
    string(MAKE_C_IDENTIFIER ${path} name)
    file(READ ${path} hex HEX)
    string(REGEX REPLACE "(..)" "0x\\1," bytes "${hex}")
    string(APPEND arrays "static const unsigned char ${name}[] = {${bytes}0};\n")
    string(APPEND rows "    {\"${path}\", (const char *)${name}, sizeof ${name} - 1},\n")
endforeach()
file(WRITE ${OUTPUT} "#include \"base/embedded.h\"\n${arrays}"
     "const vs_embedded vs_embedded_files[] = {\n${rows}    {NULL, NULL, 0},\n};\n")
