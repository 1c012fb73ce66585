//! The colour of each type, and its place in a stack.
//!
//! Common spellings get the field's usual colours and order: base load lowest, then peaking plant,
//! renewables, imports and storage. Any other type gets a colour that follows from its name, so it
//! is the same from case to case unless another type of the case has taken it.

use std::collections::HashSet;

/// Red, green and blue.
pub(crate) type Rgb = u32;

/// Each family's place in the stack, its colour and its spellings. The first that matches counts,
/// so the narrow ones come first: brown coal is not coal, and an oil turbine is not gas.
///
/// A spelling of up to three letters must be a whole word. A longer one may be anywhere in the name.
const FAMILIES: [(u8, Rgb, &str); 25] = [
    (0, 0x9e2a5b, "nuclear nuke uranium npp smr pwr bwr"),
    (1, 0xc08bb0, "geothermal geo"),
    (2, 0x8a6240, "lignite browncoal peat"),
    (3, 0x55595f, "coal anthracite bituminous"),
    (4, 0x8f9a5b, "waste msw refuse landfill"),
    (5, 0x4c9a45, "biomass biogas biofuel biodiesel bioenergy bio wood"),
    (10, 0xe58fc4, "hydrogen h2 fuelcell"),
    (11, 0x9c2f1f, "oil fueloil diesel petroleum distillate kerosene hfo lfo dfo rfo"),
    (7, 0xe07b28, "ccgt ngcc combinedcycle cc"),
    (9, 0xf6b27a, "ocgt scgt ngct opencycle simplecycle combustionturbine gasturbine peaker ct gt"),
    (6, 0xd1584a, "chp cogen"),
    (8, 0xec9340, "gas naturalgas fossilgas methane lng ng"),
    (20, 0x1f4e9c, "pumped pumpstorage hydrostorage phs psh phes"),
    (13, 0x6aa9e0, "river ror"),
    (18, 0x1d7f92, "tidal wave marine ocean"),
    (14, 0x2f78c4, "hydro reservoir water dam"),
    (15, 0x3aa6a0, "offshore offwind"),
    (16, 0x8ad0d6, "wind"),
    (17, 0xf2b21c, "csp solarthermal"),
    (17, 0xfbd93f, "solar photovoltaic rooftop rtpv pv"),
    (19, 0xa3adb8, "import interconnect purchase exchange"),
    (21, 0x9467d0, "battery batteries bess lithium liion"),
    (21, 0xbca3e3, "storage caes flywheel ess"),
    (22, 0xd9c7a0, "demandresponse dsr dsm dr"),
    (22, 0xd94f70, "shedding unserved lostload voll"),
];

/// The place of every other type: above the fuels, and below the renewables.
const OTHER_PLACE: u8 = 12;
const OTHER_COLOURS: [Rgb; 12] = [
    0x5b6ee1, 0xb5cf4a, 0x00695c, 0xf08fa0, 0x6a3d7a, 0x7fcf9f, 0xb08a00, 0x39506b, 0xc94fc0,
    0xc9a98a, 0x4d6b1f, 0xa9b8f0,
];
/// For those that are lumped together.
const NEUTRAL: Rgb = 0xcfd5dc;

/// Where a type goes in a stack, from the bottom.
pub(super) fn place(name: &str) -> u8 {
    family(name).map_or(OTHER_PLACE, |(place, _)| place)
}

/// A different colour for each name, whatever their order. `None` stands for a lump of others.
pub(super) fn colours(names: &[Option<&str>]) -> Vec<Rgb> {
    let mut order: Vec<usize> = (0..names.len()).collect();
    order.sort_by_key(|&at| names[at]);
    let (mut colours, mut taken) = (vec![NEUTRAL; names.len()], HashSet::new());
    for at in order {
        let bases = match names[at].map(|name| (name, family(name))) {
            None => vec![NEUTRAL],
            Some((_, Some((_, colour)))) => vec![colour],
            Some((name, None)) => {
                let mut bases = OTHER_COLOURS.to_vec();
                bases.rotate_left(hash(name) % OTHER_COLOURS.len());
                bases
            }
        };
        let mut choices = (0..64).flat_map(|step| bases.iter().map(move |base| shade(*base, step)));
        colours[at] = choices.find(|colour| taken.insert(*colour)).unwrap_or(bases[0]);
    }
    colours
}

fn family(name: &str) -> Option<(u8, Rgb)> {
    let words = words(name);
    let joined = words.concat();
    let matches = |spelling: &str| match spelling.len() {
        ..=3 => joined == spelling || words.iter().any(|word| word == spelling),
        _ => joined.contains(spelling),
    };
    let found = FAMILIES.iter().find(|(_, _, spellings)| spellings.split(' ').any(matches));
    found.map(|&(place, colour, _)| (place, colour))
}

/// The words of `GasCT_2`, in lower case: `gas` and `ct`.
fn words(name: &str) -> Vec<String> {
    let (mut spaced, mut after_lower) = (String::new(), false);
    for c in name.chars() {
        if c.is_uppercase() && after_lower {
            spaced.push(' ');
        }
        after_lower = c.is_lowercase();
        spaced.extend(c.to_lowercase());
    }
    let word = |word: &str| match word {
        "h2" => word.to_owned(),
        _ => word.trim_matches(|c: char| c.is_ascii_digit()).to_owned(),
    };
    spaced.split(|c: char| !c.is_alphanumeric()).map(word).collect()
}

/// FNV-1a, which unlike the standard library's hash is the same in every release.
fn hash(name: &str) -> usize {
    let step = |hash: u32, byte: u8| (hash ^ u32::from(byte)).wrapping_mul(0x0100_0193);
    name.to_lowercase().bytes().fold(0x811c_9dc5, step) as usize
}

/// The colour itself at step 0, and then darker and lighter in turn, ever further from it.
fn shade(colour: Rgb, step: u32) -> Rgb {
    let rounds = f64::from(step.div_ceil(2));
    let (towards, share) = (if step % 2 == 1 { 0.0 } else { 255.0 }, rounds / (rounds + 2.5));
    let mix = |channel: u8| (f64::from(channel) * (1.0 - share) + towards * share).round() as u8;
    let [_, red, green, blue] = colour.to_be_bytes().map(mix);
    u32::from_be_bytes([0, red, green, blue])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn common_spellings_find_their_family() {
        let alike = [
            ("lignite", "Fossil Brown coal|Lignite2"),
            ("coal", "Hard Coal|COAL_ST|coal boiler"),
            ("ccgt", "Gas CC|NG-CC|combined_cycle|CCGT"),
            ("ocgt", "GasCT|CT|gas turbine"),
            ("gas", "Natural Gas|NG|gas1"),
            ("oil", "Oil CT|Fuel oil|diesel"),
            ("biomass", "biogas|Wood"),
            ("phs", "Pumped hydro|Hydro Pumped Storage"),
            ("ror", "Hydro run-of-river|RoR"),
            ("wind", "onwind|Wind Onshore"),
            ("solar", "PV|RTPV|solar-rooftop"),
            ("battery", "BESS|Battery storage"),
        ];
        for (usual, others) in alike {
            assert!(family(usual).is_some());
            others.split('|').for_each(|name| assert_eq!(family(name), family(usual), "{name}"));
        }
        assert_eq!(["boiler", "electric", "engine", ""].map(family), [None; 4]);
        assert_ne!(family("hydrogen"), family("hydro"));
    }

    #[test]
    fn colours_differ_and_do_not_depend_on_the_order() {
        let names: Vec<String> =
            (0..15).flat_map(|i| [format!("kind {i}"), format!("wind {i}")]).collect();
        let mut names: Vec<_> = names.iter().map(|name| Some(name.as_str())).collect();
        let forwards = colours(&names);
        assert_eq!(forwards.iter().collect::<HashSet<_>>().len(), names.len());
        names.reverse();
        assert!(colours(&names).iter().rev().eq(&forwards));
        assert_eq!(colours(&[Some("coal"), Some("steam")])[1], colours(&[Some("Steam")])[0]);
    }
}
