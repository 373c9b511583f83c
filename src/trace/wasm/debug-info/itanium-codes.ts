// Lists what the short codes in a C++ symbol stand for.

function table(entries: string): Map<string, string> {
  return new Map(entries.split(/;\s*/).map((entry) => [entry.split(" ")[0], entry.replace(/^\S+ /, "")]));
}

export const UNARY = table("ps +; ng -; ad &; de *; co ~; nt !; pp ++; mm --; aw co_await");
export const BINARY = table(`pl +; mi -; ml *; dv /; rm %; an &; or |; eo ^; ls <<; rs >>; aS =; pL +=; mI -=;
  mL *=; dV /=; rM %=; aN &=; oR |=; eO ^=; lS <<=; rS >>=; eq ==; ne !=; lt <; gt >; le <=; ge >=; ss <=>;
  aa &&; oo ||; cm ,; pm ->*; pt ->; ix []`);
export const OPERATORS = new Map([
  ...UNARY,
  ...BINARY,
  ...table("cl (); nw new; na new[]; dl delete; da delete[]"),
]);

export const BUILT_IN = table(`v void; w wchar_t; b bool; c char; a signed char; h unsigned char; s short;
  t unsigned short; i int; j unsigned int; l long; m unsigned long; x long long; y unsigned long long;
  n __int128; o unsigned __int128; f float; d double; e long double; g __float128; z ...; Dd decimal64;
  De decimal128; Df decimal32; Dh half; Di char32_t; Ds char16_t; Du char8_t; Da auto; Dc decltype(auto);
  Dn decltype(nullptr); DF16b std::bfloat16_t`);

export const MODIFIERS = table("P *; R &; O &&; C _Complex; G _Imaginary; r restrict; V volatile; K const");

export const ABBREVIATIONS = table(`Sa std::allocator; Sb std::basic_string; Ss std::basic_string;
  Si std::basic_istream; So std::basic_ostream; Sd std::basic_iostream`);

/** What the compiler makes for a type, for a variable and for a function. */
export const FOR_TYPE = table("TV vtable for; TT VTT for; TI typeinfo for; TS typeinfo name for");
export const FOR_NAME = table(`GV guard variable for; GR reference temporary for; TH TLS init function for;
  TW TLS wrapper function for; Th non-virtual thunk to; Tv virtual thunk to; Tc covariant return thunk to;
  GTt transaction clone for; GTn non-transaction clone for`);
