#!/usr/bin/perl
# Writes script_table.c from the Unicode Character Database that comes with Perl:
#   perl script_table.pl | clang-format --assume-filename=script_table.c >script_table.c
use strict;
use warnings;
use Unicode::UCD qw(prop_invmap prop_values prop_value_aliases);

my $version = Unicode::UCD::UnicodeVersion();
print "/* Written by script_table.pl from the Unicode Character Database $version, which is\n",
    " * copyright Unicode, Inc. and free to use under https://www.unicode.org/license.txt. */\n",
    "#include \"text/script_table.h\"\n\nconst ScriptCode script_codes[] = {\n";
for my $script (sort(prop_values('sc'))) {
    my ($code, $name, @older) = prop_value_aliases('sc', $script);
    next unless defined $code;
    print "{\"$_\", \"$name\"},\n" for $code, @older;
}
print "};\nconst size_t script_code_count = COUNT_OF(script_codes);\n\n",
    "const ScriptExtension script_extensions[] = {\n";
my ($starts, $values) = prop_invmap('scx');
for my $i (0 .. $#$starts - 1) {
    my @names = ref $values->[$i] ? @{$values->[$i]} : $values->[$i];
    my ($first, $last) = ($starts->[$i], $starts->[$i + 1] - 1);
    # A run of letters that are used with their own script alone needs no row.
    next if @names == 1 && ($names[0] eq 'Unknown' ||
        !grep { chr($_) !~ /\p{sc=$names[0]}/ } $first .. $last);
    my $codes = join ' ', map { (prop_value_aliases('sc', $_))[0] } @names;
    printf "{{0x%04X, 0x%04X}, \"%s\"},\n", $first, $last, $codes;
}
print "};\nconst size_t script_extension_count = COUNT_OF(script_extensions);\n";
