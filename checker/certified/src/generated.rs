// @generated from Program.v by `make -C checker/coq generate`. Do not edit.

#![allow(clippy::all, dead_code, unreachable_code, unused, non_snake_case)]

use super::runtime::*;

#[derive(Default)]
pub struct Memory {
    pub parsed: Vec<u32>,
    pub piece: Vec<u8>,
    pub clauses: Rows<u32>,
    pub top: Table<u32>,
    pub counts: Table<u32>,
    pub falsified: Table<u8>,
    pub trail: Vec<u32>,
    pub prefix_trail: Vec<u32>,
    pub step: Vec<u32>,
    pub literals: Vec<u32>,
    pub lemma: Vec<u32>,
    pub hints: Vec<u32>,
    pub groups: Vec<u32>,
    pub slots: Vec<u32>,
    pub domain: Vec<u32>,
    pub deltas: Vec<u32>,
    pub delta: Table<u32>,
    pub candidate: Vec<u32>,
    pub visited: Vec<u32>,
    pub marks: Table<u8>,
    pub files: Rows<u32>,
    pub names: Vec<u32>,
    pub kept: Rows<u32>,
    pub negated_cube: Vec<u32>,
    pub values: Table<u32>,
}

pub trait Outside {
    fn formula(&mut self, memory: &Memory, message: &mut Vec<u8>) -> Result<(), Stop>;
    fn assumptions(&mut self, memory: &Memory, message: &mut Vec<u8>) -> Result<(), Stop>;
    fn names(&mut self, memory: &Memory, message: &mut Vec<u32>) -> Result<(), Stop>;
    fn step(&mut self, memory: &Memory, message: &mut Vec<u32>) -> Result<(), Stop>;
    fn deletions(&mut self, memory: &Memory, message: &mut Vec<u32>) -> Result<(), Stop>;
    fn lemma(&mut self, memory: &Memory, message: &mut Vec<u32>) -> Result<(), Stop>;
    fn hints(&mut self, memory: &Memory, message: &mut Vec<u32>) -> Result<(), Stop>;
    fn witness_domain(&mut self, memory: &Memory, message: &mut Vec<u32>) -> Result<(), Stop>;
    fn witness_deltas(&mut self, memory: &Memory, message: &mut Vec<u32>) -> Result<(), Stop>;
    fn groups(&mut self, memory: &Memory, message: &mut Vec<u32>) -> Result<(), Stop>;
    fn touched_clauses(&mut self, memory: &Memory, message: &mut Vec<u32>) -> Result<(), Stop>;
    fn own_group(&mut self, memory: &Memory, message: &mut Vec<u32>) -> Result<(), Stop>;
    fn extra(&mut self, memory: &Memory, message: &mut Vec<u8>) -> Result<(), Stop>;
    fn base(&mut self, memory: &Memory, message: &mut Vec<u32>) -> Result<(), Stop>;
    fn setup(&mut self, memory: &Memory, message: &mut Vec<u32>) -> Result<(), Stop>;
    fn cube_proved(&mut self, memory: &Memory, message: &mut Vec<u32>) -> Result<(), Stop>;
    fn target(&mut self, memory: &Memory, message: &mut Vec<u8>) -> Result<(), Stop>;
    fn target_slot(&mut self, memory: &Memory, message: &mut Vec<u32>) -> Result<(), Stop>;
    fn model(&mut self, memory: &Memory, message: &mut Vec<u8>) -> Result<(), Stop>;
}

pub fn refute(outside: &mut dyn Outside) -> Result<u64, Stop> {
    Memory::default().p_refute(outside)
}

pub fn refute_extended(outside: &mut dyn Outside) -> Result<u64, Stop> {
    Memory::default().p_refute_extended(outside)
}

pub fn refute_cubes(outside: &mut dyn Outside) -> Result<u64, Stop> {
    Memory::default().p_refute_cubes(outside)
}

pub fn entail(outside: &mut dyn Outside) -> Result<u64, Stop> {
    Memory::default().p_entail(outside)
}

pub fn satisfy(outside: &mut dyn Outside) -> Result<u64, Stop> {
    Memory::default().p_satisfy(outside)
}

impl Memory {

    fn p_read_formula(&mut self, outside: &mut dyn Outside) -> Result<u64, Stop> {
        let mut v_strict: u64 = 0;
        let mut v_stage: u64 = 0;
        let mut v_place: u64 = 0;
        let mut v_phase: u64 = 0;
        let mut v_unbroken: u64 = 0;
        let mut v_is_over: u64 = 0;
        let mut v_has_cr: u64 = 0;
        let mut v_has_lf: u64 = 0;
        let mut v_byte: u64 = 0;
        let mut v_ended: u64 = 0;
        let mut v_magnitude: u64 = 0;
        let mut v_negative: u64 = 0;
        let mut v_announced: u64 = 0;
        let mut v_clauses: u64 = 0;
        let mut v_open: u64 = 0;
        let mut v_has_empty: u64 = 0;
        let mut v_may_be_lost: u64 = 0;
        self.parsed.clear();
        v_strict = 0u64;
        v_stage = 1u64;
        v_place = 1u64;
        v_phase = 3u64;
        v_unbroken = 1u64;
        while (v_is_over == 0u64) {
            let mut message = std::mem::take(&mut self.piece);
            message.clear();
            outside.formula(self, &mut message)?;
            self.piece = message;
            if (length(self.piece.as_slice()) == 0u64) {
                v_is_over = 1u64;
                self.piece.push_word(select(((v_has_cr == 1u64) && (v_has_lf == 0u64)), 13u64, 10u64))?;
            }
            for &cell in self.piece.as_slice() {
                v_byte = u64::from(cell);
                if !(v_byte < 256u64) {
                    return Err(Stop::Failed("Malformed", 0u64));
                }
                v_has_cr = select((v_byte == 13u64), 1u64, v_has_cr);
                v_has_lf = select((v_byte == 10u64), 1u64, v_has_lf);
                if (v_stage == 0u64) {
                    if ((v_byte == 37u64) && !(!(v_place == 1u64) && !(v_place == 2u64))) {
                        v_stage = 10u64;
                        v_place = 1u64;
                    } else {
                        v_ended = 0u64;
                        if (v_place == 0u64) {
                            if ((48u64 <= v_byte) && (v_byte <= 57u64)) {
                                v_magnitude = add(mul(10u64, v_magnitude)?, sub(v_byte, 48u64)?)?;
                                if !(v_magnitude < 9223372036854775808u64) {
                                    return Err(Stop::Failed("Malformed", 0u64));
                                }
                            } else {
                                if !!(!!(v_magnitude == 0u64) && !(v_negative == 0u64)) {
                                    return Err(Stop::Failed("Malformed", 0u64));
                                }
                                v_ended = 1u64;
                                v_place = 3u64;
                                if !(!(v_byte == 32u64) && !(v_byte == 9u64)) {
                                    if (v_place == 1u64) {
                                        v_place = 2u64;
                                    }
                                } else {
                                    if !(!(v_byte == 10u64) && !(v_byte == 13u64)) {
                                        v_place = 1u64;
                                    } else {
                                        if !(v_byte == 99u64) {
                                            return Err(Stop::Failed("Malformed", 0u64));
                                        }
                                        v_place = 4u64;
                                    }
                                }
                            }
                        } else {
                            if (v_place == 4u64) {
                                if (v_byte == 10u64) {
                                    v_place = 1u64;
                                }
                            } else {
                                if ((48u64 <= v_byte) && (v_byte <= 57u64)) {
                                    if (v_place == 5u64) {
                                        v_negative = 1u64;
                                    } else {
                                        v_negative = 0u64;
                                    }
                                    v_magnitude = sub(v_byte, 48u64)?;
                                    v_place = 0u64;
                                } else {
                                    if !!(v_place == 5u64) {
                                        return Err(Stop::Failed("Malformed", 0u64));
                                    }
                                    if (v_byte == 45u64) {
                                        v_place = 5u64;
                                    } else {
                                        if !(!(v_byte == 32u64) && !(v_byte == 9u64)) {
                                            if (v_place == 1u64) {
                                                v_place = 2u64;
                                            }
                                        } else {
                                            if !(!(v_byte == 10u64) && !(v_byte == 13u64)) {
                                                v_place = 1u64;
                                            } else {
                                                if !(v_byte == 99u64) {
                                                    return Err(Stop::Failed("Malformed", 0u64));
                                                }
                                                v_place = 4u64;
                                            }
                                        }
                                    }
                                }
                            }
                        }
                        if (v_ended == 1u64) {
                            if (2u64 <= v_phase) {
                                if !(v_negative == 0u64) {
                                    return Err(Stop::Failed("Malformed", 0u64));
                                }
                                v_announced = v_magnitude;
                                v_phase = sub(v_phase, 1u64)?;
                            } else {
                                if (v_magnitude == 0u64) {
                                    self.parsed.push_word(0u64)?;
                                    v_clauses = add(v_clauses, 1u64)?;
                                    if (v_open == 0u64) {
                                        v_has_empty = 1u64;
                                    }
                                    v_open = 0u64;
                                } else {
                                    if !(v_magnitude < 2147483648u64) {
                                        return Err(Stop::Failed("Malformed", 0u64));
                                    }
                                    self.parsed.push_word(add(mul(2u64, v_magnitude)?, v_negative)?)?;
                                    v_open = 1u64;
                                }
                            }
                        }
                        if (v_place == 1u64) {
                            if !(v_phase == 0u64) {
                                if (v_phase == 1u64) {
                                    if !((v_open == 0u64) && (v_has_empty == 0u64)) {
                                        return Err(Stop::Failed("Malformed", 0u64));
                                    }
                                    if (!(v_clauses == 0u64) && (v_unbroken == 0u64)) {
                                        v_may_be_lost = 1u64;
                                    } else {
                                        v_may_be_lost = 0u64;
                                    }
                                    v_phase = 0u64;
                                } else {
                                    v_unbroken = 0u64;
                                }
                            }
                        }
                    }
                } else {
                    if (v_stage == 1u64) {
                        if (v_byte == 239u64) {
                            v_stage = 2u64;
                        } else {
                            if ((v_byte == 112u64) && !(!(v_place == 1u64) && !(v_place == 2u64))) {
                                v_stage = 5u64;
                                v_place = 1u64;
                            } else {
                                v_stage = 4u64;
                                v_ended = 0u64;
                                if (v_place == 0u64) {
                                    if ((48u64 <= v_byte) && (v_byte <= 57u64)) {
                                        v_magnitude = add(mul(10u64, v_magnitude)?, sub(v_byte, 48u64)?)?;
                                        if !(v_magnitude < 9223372036854775808u64) {
                                            return Err(Stop::Failed("Malformed", 0u64));
                                        }
                                    } else {
                                        if !!(!!(v_magnitude == 0u64) && !(v_negative == 0u64)) {
                                            return Err(Stop::Failed("Malformed", 0u64));
                                        }
                                        v_ended = 1u64;
                                        v_place = 3u64;
                                        if !(!(v_byte == 32u64) && !(v_byte == 9u64)) {
                                            if (v_place == 1u64) {
                                                v_place = 2u64;
                                            }
                                        } else {
                                            if !(!(v_byte == 10u64) && !(v_byte == 13u64)) {
                                                v_place = 1u64;
                                            } else {
                                                if !(v_byte == 99u64) {
                                                    return Err(Stop::Failed("Malformed", 0u64));
                                                }
                                                v_place = 4u64;
                                            }
                                        }
                                    }
                                } else {
                                    if (v_place == 4u64) {
                                        if (v_byte == 10u64) {
                                            v_place = 1u64;
                                        }
                                    } else {
                                        if ((48u64 <= v_byte) && (v_byte <= 57u64)) {
                                            if (v_place == 5u64) {
                                                v_negative = 1u64;
                                            } else {
                                                v_negative = 0u64;
                                            }
                                            v_magnitude = sub(v_byte, 48u64)?;
                                            v_place = 0u64;
                                        } else {
                                            if !!(v_place == 5u64) {
                                                return Err(Stop::Failed("Malformed", 0u64));
                                            }
                                            if (v_byte == 45u64) {
                                                v_place = 5u64;
                                            } else {
                                                if !(!(v_byte == 32u64) && !(v_byte == 9u64)) {
                                                    if (v_place == 1u64) {
                                                        v_place = 2u64;
                                                    }
                                                } else {
                                                    if !(!(v_byte == 10u64) && !(v_byte == 13u64)) {
                                                        v_place = 1u64;
                                                    } else {
                                                        if !(v_byte == 99u64) {
                                                            return Err(Stop::Failed("Malformed", 0u64));
                                                        }
                                                        v_place = 4u64;
                                                    }
                                                }
                                            }
                                        }
                                    }
                                }
                                if !(v_ended == 0u64) {
                                    return Err(Stop::Failed("Malformed", 0u64));
                                }
                            }
                        }
                    } else {
                        if (v_stage == 2u64) {
                            if !(v_byte == 187u64) {
                                return Err(Stop::Failed("Malformed", 0u64));
                            }
                            v_stage = 3u64;
                        } else {
                            if (v_stage == 3u64) {
                                if !(v_byte == 191u64) {
                                    return Err(Stop::Failed("Malformed", 0u64));
                                }
                                v_stage = 4u64;
                            } else {
                                if (v_stage == 4u64) {
                                    if ((v_byte == 112u64) && !(!(v_place == 1u64) && !(v_place == 2u64))) {
                                        v_stage = 5u64;
                                        v_place = 1u64;
                                    } else {
                                        v_stage = 4u64;
                                        v_ended = 0u64;
                                        if (v_place == 0u64) {
                                            if ((48u64 <= v_byte) && (v_byte <= 57u64)) {
                                                v_magnitude = add(mul(10u64, v_magnitude)?, sub(v_byte, 48u64)?)?;
                                                if !(v_magnitude < 9223372036854775808u64) {
                                                    return Err(Stop::Failed("Malformed", 0u64));
                                                }
                                            } else {
                                                if !!(!!(v_magnitude == 0u64) && !(v_negative == 0u64)) {
                                                    return Err(Stop::Failed("Malformed", 0u64));
                                                }
                                                v_ended = 1u64;
                                                v_place = 3u64;
                                                if !(!(v_byte == 32u64) && !(v_byte == 9u64)) {
                                                    if (v_place == 1u64) {
                                                        v_place = 2u64;
                                                    }
                                                } else {
                                                    if !(!(v_byte == 10u64) && !(v_byte == 13u64)) {
                                                        v_place = 1u64;
                                                    } else {
                                                        if !(v_byte == 99u64) {
                                                            return Err(Stop::Failed("Malformed", 0u64));
                                                        }
                                                        v_place = 4u64;
                                                    }
                                                }
                                            }
                                        } else {
                                            if (v_place == 4u64) {
                                                if (v_byte == 10u64) {
                                                    v_place = 1u64;
                                                }
                                            } else {
                                                if ((48u64 <= v_byte) && (v_byte <= 57u64)) {
                                                    if (v_place == 5u64) {
                                                        v_negative = 1u64;
                                                    } else {
                                                        v_negative = 0u64;
                                                    }
                                                    v_magnitude = sub(v_byte, 48u64)?;
                                                    v_place = 0u64;
                                                } else {
                                                    if !!(v_place == 5u64) {
                                                        return Err(Stop::Failed("Malformed", 0u64));
                                                    }
                                                    if (v_byte == 45u64) {
                                                        v_place = 5u64;
                                                    } else {
                                                        if !(!(v_byte == 32u64) && !(v_byte == 9u64)) {
                                                            if (v_place == 1u64) {
                                                                v_place = 2u64;
                                                            }
                                                        } else {
                                                            if !(!(v_byte == 10u64) && !(v_byte == 13u64)) {
                                                                v_place = 1u64;
                                                            } else {
                                                                if !(v_byte == 99u64) {
                                                                    return Err(Stop::Failed("Malformed", 0u64));
                                                                }
                                                                v_place = 4u64;
                                                            }
                                                        }
                                                    }
                                                }
                                            }
                                        }
                                        if !(v_ended == 0u64) {
                                            return Err(Stop::Failed("Malformed", 0u64));
                                        }
                                    }
                                } else {
                                    if (v_stage == 5u64) {
                                        if !!(!(v_byte == 32u64) && !(v_byte == 9u64)) {
                                            if !!(!(v_byte == 10u64) && !(v_byte == 13u64)) {
                                                return Err(Stop::Failed("Malformed", 0u64));
                                            }
                                            if !(v_phase == 0u64) {
                                                if (v_phase == 1u64) {
                                                    if !((v_open == 0u64) && (v_has_empty == 0u64)) {
                                                        return Err(Stop::Failed("Malformed", 0u64));
                                                    }
                                                    if (!(v_clauses == 0u64) && (v_unbroken == 0u64)) {
                                                        v_may_be_lost = 1u64;
                                                    } else {
                                                        v_may_be_lost = 0u64;
                                                    }
                                                    v_phase = 0u64;
                                                } else {
                                                    v_unbroken = 0u64;
                                                }
                                            }
                                        }
                                        v_stage = 6u64;
                                    } else {
                                        if (v_stage == 6u64) {
                                            if (v_byte == 99u64) {
                                                v_stage = 7u64;
                                            } else {
                                                if !!(!(v_byte == 32u64) && !(v_byte == 9u64)) {
                                                    if !!(!(v_byte == 10u64) && !(v_byte == 13u64)) {
                                                        return Err(Stop::Failed("Malformed", 0u64));
                                                    }
                                                    if !(v_phase == 0u64) {
                                                        if (v_phase == 1u64) {
                                                            if !((v_open == 0u64) && (v_has_empty == 0u64)) {
                                                                return Err(Stop::Failed("Malformed", 0u64));
                                                            }
                                                            if (!(v_clauses == 0u64) && (v_unbroken == 0u64)) {
                                                                v_may_be_lost = 1u64;
                                                            } else {
                                                                v_may_be_lost = 0u64;
                                                            }
                                                            v_phase = 0u64;
                                                        } else {
                                                            v_unbroken = 0u64;
                                                        }
                                                    }
                                                }
                                                v_stage = 6u64;
                                            }
                                        } else {
                                            if (v_stage == 7u64) {
                                                if !(v_byte == 110u64) {
                                                    return Err(Stop::Failed("Malformed", 0u64));
                                                }
                                                v_stage = 8u64;
                                            } else {
                                                if (v_stage == 8u64) {
                                                    if !(v_byte == 102u64) {
                                                        return Err(Stop::Failed("Malformed", 0u64));
                                                    }
                                                    v_stage = 9u64;
                                                } else {
                                                    if (v_stage == 9u64) {
                                                        if !!(!(v_byte == 32u64) && !(v_byte == 9u64)) {
                                                            if !!(!(v_byte == 10u64) && !(v_byte == 13u64)) {
                                                                return Err(Stop::Failed("Malformed", 0u64));
                                                            }
                                                            if !(v_phase == 0u64) {
                                                                if (v_phase == 1u64) {
                                                                    if !((v_open == 0u64) && (v_has_empty == 0u64)) {
                                                                        return Err(Stop::Failed("Malformed", 0u64));
                                                                    }
                                                                    if (!(v_clauses == 0u64) && (v_unbroken == 0u64)) {
                                                                        v_may_be_lost = 1u64;
                                                                    } else {
                                                                        v_may_be_lost = 0u64;
                                                                    }
                                                                    v_phase = 0u64;
                                                                } else {
                                                                    v_unbroken = 0u64;
                                                                }
                                                            }
                                                        }
                                                        v_stage = 0u64;
                                                    } else {
                                                        if (v_stage == 10u64) {
                                                            if !!(!(v_byte == 32u64) && !(v_byte == 9u64)) {
                                                                if !!(!(v_byte == 10u64) && !(v_byte == 13u64)) {
                                                                    return Err(Stop::Failed("Malformed", 0u64));
                                                                }
                                                                v_stage = 11u64;
                                                            }
                                                        } else {
                                                            if (v_strict == 1u64) {
                                                                v_ended = 0u64;
                                                                if (v_place == 0u64) {
                                                                    if ((48u64 <= v_byte) && (v_byte <= 57u64)) {
                                                                        v_magnitude = add(mul(10u64, v_magnitude)?, sub(v_byte, 48u64)?)?;
                                                                        if !(v_magnitude < 9223372036854775808u64) {
                                                                            return Err(Stop::Failed("Malformed", 0u64));
                                                                        }
                                                                    } else {
                                                                        if !!(!!(v_magnitude == 0u64) && !(v_negative == 0u64)) {
                                                                            return Err(Stop::Failed("Malformed", 0u64));
                                                                        }
                                                                        v_ended = 1u64;
                                                                        v_place = 3u64;
                                                                        if !(!(v_byte == 32u64) && !(v_byte == 9u64)) {
                                                                            if (v_place == 1u64) {
                                                                                v_place = 2u64;
                                                                            }
                                                                        } else {
                                                                            if !(!(v_byte == 10u64) && !(v_byte == 13u64)) {
                                                                                v_place = 1u64;
                                                                            } else {
                                                                                if !(v_byte == 99u64) {
                                                                                    return Err(Stop::Failed("Malformed", 0u64));
                                                                                }
                                                                                v_place = 4u64;
                                                                            }
                                                                        }
                                                                    }
                                                                } else {
                                                                    if (v_place == 4u64) {
                                                                        if (v_byte == 10u64) {
                                                                            v_place = 1u64;
                                                                        }
                                                                    } else {
                                                                        if ((48u64 <= v_byte) && (v_byte <= 57u64)) {
                                                                            if (v_place == 5u64) {
                                                                                v_negative = 1u64;
                                                                            } else {
                                                                                v_negative = 0u64;
                                                                            }
                                                                            v_magnitude = sub(v_byte, 48u64)?;
                                                                            v_place = 0u64;
                                                                        } else {
                                                                            if !!(v_place == 5u64) {
                                                                                return Err(Stop::Failed("Malformed", 0u64));
                                                                            }
                                                                            if (v_byte == 45u64) {
                                                                                v_place = 5u64;
                                                                            } else {
                                                                                if !(!(v_byte == 32u64) && !(v_byte == 9u64)) {
                                                                                    if (v_place == 1u64) {
                                                                                        v_place = 2u64;
                                                                                    }
                                                                                } else {
                                                                                    if !(!(v_byte == 10u64) && !(v_byte == 13u64)) {
                                                                                        v_place = 1u64;
                                                                                    } else {
                                                                                        if !(v_byte == 99u64) {
                                                                                            return Err(Stop::Failed("Malformed", 0u64));
                                                                                        }
                                                                                        v_place = 4u64;
                                                                                    }
                                                                                }
                                                                            }
                                                                        }
                                                                    }
                                                                }
                                                                if !!(!(v_ended == 0u64) && !(v_magnitude == 0u64)) {
                                                                    return Err(Stop::Failed("Malformed", 0u64));
                                                                }
                                                            }
                                                        }
                                                    }
                                                }
                                            }
                                        }
                                    }
                                }
                            }
                        }
                    }
                }
            }
        }
        self.piece = Vec::new();
        if !!(!(v_stage == 0u64) && !(v_stage == 11u64)) {
            return Err(Stop::Failed("Malformed", 0u64));
        }
        if !!(!(v_place == 1u64) && !((v_stage == 11u64) && (v_strict == 0u64))) {
            return Err(Stop::Failed("Malformed", 0u64));
        }
        if !((v_phase == 0u64) && (v_open == 0u64)) {
            return Err(Stop::Failed("Malformed", 0u64));
        }
        if !(v_clauses == v_announced) {
            if !((v_may_be_lost == 0u64) && (v_has_empty == 0u64)) {
                return Err(Stop::Failed("Malformed", 0u64));
            }
            if !!(!(v_strict == 0u64) && !(v_announced <= v_clauses)) {
                return Err(Stop::Failed("Malformed", 0u64));
            }
        }
        Ok(0)
    }

    fn p_read_assumptions(&mut self, outside: &mut dyn Outside) -> Result<u64, Stop> {
        let mut v_place: u64 = 0;
        let mut v_is_over: u64 = 0;
        let mut v_byte: u64 = 0;
        let mut v_ended: u64 = 0;
        let mut v_magnitude: u64 = 0;
        let mut v_negative: u64 = 0;
        self.parsed.clear();
        v_place = 1u64;
        while (v_is_over == 0u64) {
            let mut message = std::mem::take(&mut self.piece);
            message.clear();
            outside.assumptions(self, &mut message)?;
            self.piece = message;
            if (length(self.piece.as_slice()) == 0u64) {
                v_is_over = 1u64;
                self.piece.push_word(10u64)?;
            }
            for &cell in self.piece.as_slice() {
                v_byte = u64::from(cell);
                if !(v_byte < 256u64) {
                    return Err(Stop::Failed("Malformed", 0u64));
                }
                v_ended = 0u64;
                if (v_place == 0u64) {
                    if ((48u64 <= v_byte) && (v_byte <= 57u64)) {
                        v_magnitude = add(mul(10u64, v_magnitude)?, sub(v_byte, 48u64)?)?;
                        if !(v_magnitude < 9223372036854775808u64) {
                            return Err(Stop::Failed("Malformed", 0u64));
                        }
                    } else {
                        if !!(!!(v_magnitude == 0u64) && !(v_negative == 0u64)) {
                            return Err(Stop::Failed("Malformed", 0u64));
                        }
                        v_ended = 1u64;
                        v_place = 3u64;
                        if !(!(v_byte == 32u64) && !(v_byte == 9u64)) {
                            if (v_place == 1u64) {
                                v_place = 2u64;
                            }
                        } else {
                            if !(!(v_byte == 10u64) && !(v_byte == 13u64)) {
                                v_place = 1u64;
                            } else {
                                if !(v_byte == 99u64) {
                                    return Err(Stop::Failed("Malformed", 0u64));
                                }
                                v_place = 4u64;
                            }
                        }
                    }
                } else {
                    if (v_place == 4u64) {
                        if (v_byte == 10u64) {
                            v_place = 1u64;
                        }
                    } else {
                        if ((48u64 <= v_byte) && (v_byte <= 57u64)) {
                            if (v_place == 5u64) {
                                v_negative = 1u64;
                            } else {
                                v_negative = 0u64;
                            }
                            v_magnitude = sub(v_byte, 48u64)?;
                            v_place = 0u64;
                        } else {
                            if !!(v_place == 5u64) {
                                return Err(Stop::Failed("Malformed", 0u64));
                            }
                            if (v_byte == 45u64) {
                                v_place = 5u64;
                            } else {
                                if !(!(v_byte == 32u64) && !(v_byte == 9u64)) {
                                    if (v_place == 1u64) {
                                        v_place = 2u64;
                                    }
                                } else {
                                    if !(!(v_byte == 10u64) && !(v_byte == 13u64)) {
                                        v_place = 1u64;
                                    } else {
                                        if !(v_byte == 99u64) {
                                            return Err(Stop::Failed("Malformed", 0u64));
                                        }
                                        v_place = 4u64;
                                    }
                                }
                            }
                        }
                    }
                }
                if (v_ended == 1u64) {
                    if !!(v_magnitude == 0u64) {
                        return Err(Stop::Failed("Malformed", 0u64));
                    }
                    if !(v_magnitude < 2147483648u64) {
                        return Err(Stop::Failed("Malformed", 0u64));
                    }
                    self.parsed.push_word(add(mul(2u64, v_magnitude)?, v_negative)?)?;
                    self.parsed.push_word(0u64)?;
                }
            }
        }
        self.piece = Vec::new();
        if !(v_place == 1u64) {
            return Err(Stop::Failed("Malformed", 0u64));
        }
        Ok(0)
    }

    fn p_receive_names(&mut self, outside: &mut dyn Outside) -> Result<u64, Stop> {
        let mut v_name: u64 = 0;
        let mut v_least: u64 = 0;
        let mut message = std::mem::take(&mut self.names);
        message.clear();
        outside.names(self, &mut message)?;
        self.names = message;
        for &cell in self.names.as_slice() {
            v_name = u64::from(cell);
            if !(v_least <= v_name) {
                return Err(Stop::Failed("Protocol", 3u64));
            }
            v_least = add(v_name, 1u64)?;
        }
        Ok(0)
    }

    fn p_prepare(&mut self, outside: &mut dyn Outside) -> Result<u64, Stop> {
        let mut v__: u64 = 0;
        v__ = self.p_receive_names(outside)?;
        self.falsified.store(0u64, 1u64)?;
        self.top.store(0u64, 1u64)?;
        Ok(0)
    }

    fn p_search(&mut self, outside: &mut dyn Outside, mut v_name: u64) -> Result<u64, Stop> {
        let mut v_high: u64 = 0;
        let mut v_low: u64 = 0;
        let mut v_middle: u64 = 0;
        v_high = length(self.names.as_slice());
        while (v_low < v_high) {
            v_middle = div(add(v_low, v_high)?, 2u64)?;
            if (item(self.names.as_slice(), v_middle)? < v_name) {
                v_low = add(v_middle, 1u64)?;
            } else {
                v_high = v_middle;
            }
        }
        return Ok(v_low);
        Ok(0)
    }

    fn p_next_clause(&mut self, outside: &mut dyn Outside, mut v_file: u64, mut v_position: u64) -> Result<u64, Stop> {
        let mut v_l: u64 = 0;
        let mut v_name: u64 = 0;
        let mut v_x: u64 = 0;
        self.literals.clear();
        while !(item(self.files.row(v_file), v_position)? == 0u64) {
            v_l = item(self.files.row(v_file), v_position)?;
            v_name = div(v_l, 2u64)?;
            if ((v_name < length(self.names.as_slice())) && (item(self.names.as_slice(), v_name)? == v_name)) {
                v_x = v_name;
            } else {
                v_x = self.p_search(outside, v_name)?;
            }
            if !(!(v_x == 0u64) && ((v_x < length(self.names.as_slice())) && (item(self.names.as_slice(), v_x)? == v_name))) {
                return Err(Stop::Failed("Protocol", 4u64));
            }
            self.literals.push_word(add(mul(2u64, v_x)?, sub(v_l, mul(2u64, v_name)?)?)?)?;
            v_position = add(v_position, 1u64)?;
        }
        return Ok(add(v_position, 1u64)?);
        Ok(0)
    }

    fn p_assume_false(&mut self, outside: &mut dyn Outside) -> Result<u64, Stop> {
        let mut v_l: u64 = 0;
        let mut v_tautology: u64 = 0;
        self.lemma.clear();
        for &cell in self.literals.as_slice() {
            v_l = u64::from(cell);
            if (self.falsified.lookup(v_l) == 0u64) {
                if !(self.falsified.lookup((v_l ^ 1u64)) == 0u64) {
                    v_tautology = 1u64;
                }
                self.falsified.store(v_l, 1u64)?;
                self.trail.push_word(v_l)?;
                self.lemma.push_word(v_l)?;
            }
        }
        return Ok(v_tautology);
        Ok(0)
    }

    fn p_backtrack(&mut self, outside: &mut dyn Outside) -> Result<u64, Stop> {
        let mut v_l: u64 = 0;
        for &cell in self.trail.as_slice() {
            v_l = u64::from(cell);
            self.falsified.store(v_l, 0u64)?;
        }
        self.trail.clear();
        Ok(0)
    }

    fn p_drop_repeats(&mut self, outside: &mut dyn Outside) -> Result<u64, Stop> {
        let mut v__: u64 = 0;
        v__ = self.p_assume_false(outside)?;
        v__ = self.p_backtrack(outside)?;
        Ok(0)
    }

    fn p_store(&mut self, outside: &mut dyn Outside, mut v_slot: u64) -> Result<u64, Stop> {
        let mut v_l: u64 = 0;
        for &cell in self.lemma.as_slice() {
            v_l = u64::from(cell);
            self.counts.store(v_l, add(self.counts.lookup(v_l), 1u64)?)?;
        }
        self.clauses.store_row(v_slot, self.lemma.as_slice())?;
        if (self.top.lookup(0u64) <= v_slot) {
            self.top.store(0u64, add(v_slot, 1u64)?)?;
        }
        Ok(0)
    }

    fn p_load(&mut self, outside: &mut dyn Outside, mut v_file: u64) -> Result<u64, Stop> {
        let mut v_position: u64 = 0;
        let mut v__: u64 = 0;
        while (v_position < length(self.files.row(v_file))) {
            v_position = self.p_next_clause(outside, v_file, v_position)?;
            v__ = self.p_drop_repeats(outside)?;
            if (length(self.lemma.as_slice()) == 0u64) {
                self.lemma.push_word(0u64)?;
            }
            v__ = self.p_store(outside, self.top.lookup(0u64))?;
        }
        self.files.store_row(v_file, &[])?;
        Ok(0)
    }

    fn p_load_all(&mut self, outside: &mut dyn Outside) -> Result<u64, Stop> {
        let mut v__: u64 = 0;
        v__ = self.p_prepare(outside)?;
        v__ = self.p_load(outside, 0u64)?;
        v__ = self.p_load(outside, 1u64)?;
        v__ = self.p_load(outside, 2u64)?;
        Ok(0)
    }

    fn p_delete(&mut self, outside: &mut dyn Outside, mut v_slot: u64) -> Result<u64, Stop> {
        let mut v_l: u64 = 0;
        for &cell in self.clauses.row(v_slot) {
            v_l = u64::from(cell);
            self.counts.store(v_l, sub(self.counts.lookup(v_l), 1u64)?)?;
        }
        self.clauses.store_row(v_slot, &[])?;
        Ok(0)
    }

    fn p_delete_all(&mut self, outside: &mut dyn Outside) -> Result<u64, Stop> {
        let mut v_position: u64 = 0;
        let mut v__: u64 = 0;
        let mut message = std::mem::take(&mut self.slots);
        message.clear();
        outside.deletions(self, &mut message)?;
        self.slots = message;
        while (v_position < length(self.slots.as_slice())) {
            v__ = self.p_delete(outside, item(self.slots.as_slice(), v_position)?)?;
            v_position = add(v_position, 1u64)?;
        }
        Ok(0)
    }

    fn p_propagate(&mut self, outside: &mut dyn Outside, mut v_position: u64, mut v_end: u64) -> Result<u64, Stop> {
        let mut v_hint: u64 = 0;
        let mut v_open: u64 = 0;
        let mut v_l: u64 = 0;
        let mut v_unit: u64 = 0;
        let mut v_satisfied: u64 = 0;
        while (v_position < v_end) {
            v_hint = item(self.hints.as_slice(), v_position)?;
            if !!(length(self.clauses.row(v_hint)) == 0u64) {
                return Err(Stop::Failed("HintNotLive", v_position));
            }
            v_open = 0u64;
            for &cell in self.clauses.row(v_hint) {
                v_l = u64::from(cell);
                v_open = add(v_open, select((self.falsified.lookup(v_l) == 0u64), 1u64, 0u64))?;
                v_unit = select((self.falsified.lookup(v_l) == 0u64), v_l, v_unit);
            }
            if (v_open == 1u64) {
                v_l = (v_unit ^ 1u64);
                if (self.falsified.lookup(v_l) == 0u64) {
                    self.falsified.store(v_l, 1u64)?;
                    self.trail.push_word(v_l)?;
                }
            } else {
                if (v_open == 0u64) {
                    return Ok(1u64);
                } else {
                    v_satisfied = 0u64;
                    for &cell in self.clauses.row(v_hint) {
                        v_l = u64::from(cell);
                        if !(self.falsified.lookup((v_l ^ 1u64)) == 0u64) {
                            v_satisfied = 1u64;
                        }
                    }
                    if !!(v_satisfied == 0u64) {
                        return Err(Stop::Failed("HintNotUnit", v_position));
                    }
                }
            }
            v_position = add(v_position, 1u64)?;
        }
        return Ok(0u64);
        Ok(0)
    }

    fn p_set_witness(&mut self, outside: &mut dyn Outside) -> Result<u64, Stop> {
        let mut v_x: u64 = 0;
        let mut v_position: u64 = 0;
        let mut v_occurrences: u64 = 0;
        let mut message = std::mem::take(&mut self.domain);
        message.clear();
        outside.witness_domain(self, &mut message)?;
        self.domain = message;
        let mut message = std::mem::take(&mut self.deltas);
        message.clear();
        outside.witness_deltas(self, &mut message)?;
        self.deltas = message;
        for &cell in self.domain.as_slice() {
            v_x = u64::from(cell);
            if !!(v_x == 0u64) {
                return Err(Stop::Failed("Protocol", 0u64));
            }
            self.delta.store(v_x, item(self.deltas.as_slice(), v_position)?)?;
            v_position = add(v_position, 1u64)?;
        }
        for &cell in self.domain.as_slice() {
            v_x = u64::from(cell);
            v_occurrences = add(add(v_occurrences, select((!((mul(2u64, v_x)? ^ self.delta.lookup(div(mul(2u64, v_x)?, 2u64)?)) == mul(2u64, v_x)?) && !((mul(2u64, v_x)? ^ self.delta.lookup(div(mul(2u64, v_x)?, 2u64)?)) == 1u64)), self.counts.lookup(mul(2u64, v_x)?), 0u64))?, select((!((add(mul(2u64, v_x)?, 1u64)? ^ self.delta.lookup(div(add(mul(2u64, v_x)?, 1u64)?, 2u64)?)) == add(mul(2u64, v_x)?, 1u64)?) && !((add(mul(2u64, v_x)?, 1u64)? ^ self.delta.lookup(div(add(mul(2u64, v_x)?, 1u64)?, 2u64)?)) == 1u64)), self.counts.lookup(add(mul(2u64, v_x)?, 1u64)?), 0u64))?;
        }
        return Ok(v_occurrences);
        Ok(0)
    }

    fn p_assume_image_false(&mut self, outside: &mut dyn Outside) -> Result<u64, Stop> {
        let mut v_original: u64 = 0;
        let mut v_l: u64 = 0;
        for &cell in self.candidate.as_slice() {
            v_original = u64::from(cell);
            v_l = (v_original ^ self.delta.lookup(div(v_original, 2u64)?));
            if (1u64 < v_l) {
                if !(self.falsified.lookup((v_l ^ 1u64)) == 0u64) {
                    return Ok(1u64);
                }
                if (self.falsified.lookup(v_l) == 0u64) {
                    self.falsified.store(v_l, 1u64)?;
                    self.trail.push_word(v_l)?;
                }
            }
        }
        return Ok(0u64);
        Ok(0)
    }

    fn p_check_candidate(&mut self, outside: &mut dyn Outside, mut v_start: u64, mut v_end: u64) -> Result<u64, Stop> {
        let mut v_conflict: u64 = 0;
        let mut v__: u64 = 0;
        self.trail.clear();
        v_conflict = self.p_assume_image_false(outside)?;
        if (v_conflict == 0u64) {
            v_conflict = self.p_propagate(outside, add(v_start, 1u64)?, v_end)?;
        }
        if !!(v_conflict == 0u64) {
            return Err(Stop::Failed("CandidateFails", v_start));
        }
        v__ = self.p_backtrack(outside)?;
        Ok(0)
    }

    fn p_check_groups(&mut self, outside: &mut dyn Outside, mut v_occurrences: u64, mut v_mode: u64) -> Result<u64, Stop> {
        let mut v_next: u64 = 0;
        let mut v_start: u64 = 0;
        let mut v_slot: u64 = 0;
        let mut v_satisfied: u64 = 0;
        let mut v_endangered: u64 = 0;
        let mut v_l: u64 = 0;
        let mut v_seen: u64 = 0;
        let mut v_item: u64 = 0;
        let mut v__: u64 = 0;
        self.visited.clear();
        let mut message = std::mem::take(&mut self.groups);
        message.clear();
        outside.groups(self, &mut message)?;
        self.groups = message;
        while (v_next < length(self.groups.as_slice())) {
            v_start = item(self.groups.as_slice(), v_next)?;
            v_slot = item(self.hints.as_slice(), v_start)?;
            if !!(length(self.clauses.row(v_slot)) == 0u64) {
                return Err(Stop::Failed("HintNotLive", v_start));
            }
            if !(self.marks.lookup(v_slot) == 0u64) {
                return Err(Stop::Failed("CandidateNamedTwice", v_start));
            }
            self.marks.store(v_slot, 1u64)?;
            self.visited.push_word(v_slot)?;
            v_satisfied = 0u64;
            v_endangered = 0u64;
            for &cell in self.clauses.row(v_slot) {
                v_l = u64::from(cell);
                v_satisfied = select(((v_l ^ self.delta.lookup(div(v_l, 2u64)?)) == 1u64), 1u64, v_satisfied);
                v_endangered = add(v_endangered, select((!((v_l ^ self.delta.lookup(div(v_l, 2u64)?)) == v_l) && !((v_l ^ self.delta.lookup(div(v_l, 2u64)?)) == 1u64)), 1u64, 0u64))?;
            }
            v_seen = add(v_seen, v_endangered)?;
            if (v_endangered == 0u64) {
                if !(v_mode == 0u64) {
                    return Err(Stop::Failed("NotACandidate", v_start));
                }
            } else {
                if !(!(v_satisfied == 0u64) && !(v_mode == 2u64)) {
                    self.candidate.clear();
                    for &cell in self.clauses.row(v_slot) {
                        v_item = u64::from(cell);
                        self.candidate.push_word(v_item)?;
                    }
                    v__ = self.p_check_candidate(outside, v_start, item(self.groups.as_slice(), add(v_next, 1u64)?)?)?;
                }
            }
            v_next = add(v_next, 2u64)?;
        }
        if (v_seen < v_occurrences) {
            let mut message = std::mem::take(&mut self.slots);
            message.clear();
            outside.touched_clauses(self, &mut message)?;
            self.slots = message;
            for &cell in self.slots.as_slice() {
                v_slot = u64::from(cell);
                if (self.marks.lookup(v_slot) == 0u64) {
                    self.marks.store(v_slot, 1u64)?;
                    self.visited.push_word(v_slot)?;
                    v_satisfied = 0u64;
                    v_endangered = 0u64;
                    for &cell in self.clauses.row(v_slot) {
                        v_l = u64::from(cell);
                        v_satisfied = select(((v_l ^ self.delta.lookup(div(v_l, 2u64)?)) == 1u64), 1u64, v_satisfied);
                        v_endangered = add(v_endangered, select((!((v_l ^ self.delta.lookup(div(v_l, 2u64)?)) == v_l) && !((v_l ^ self.delta.lookup(div(v_l, 2u64)?)) == 1u64)), 1u64, 0u64))?;
                    }
                    v_seen = add(v_seen, v_endangered)?;
                    if !!(!(v_endangered == 0u64) && !!(v_satisfied == 0u64)) {
                        return Err(Stop::Failed("CandidateLeftOut", v_slot));
                    }
                }
            }
        }
        if !(v_occurrences <= v_seen) {
            return Err(Stop::Failed("Protocol", 1u64));
        }
        for &cell in self.visited.as_slice() {
            v_slot = u64::from(cell);
            self.marks.store(v_slot, 0u64)?;
        }
        Ok(0)
    }

    fn p_check_own_image(&mut self, outside: &mut dyn Outside) -> Result<u64, Stop> {
        let mut v_l: u64 = 0;
        let mut v_item: u64 = 0;
        let mut v__: u64 = 0;
        for &cell in self.lemma.as_slice() {
            v_l = u64::from(cell);
            if ((v_l ^ self.delta.lookup(div(v_l, 2u64)?)) == 1u64) {
                return Ok(0u64);
            }
        }
        let mut message = std::mem::take(&mut self.step);
        message.clear();
        outside.own_group(self, &mut message)?;
        self.step = message;
        self.candidate.clear();
        for &cell in self.lemma.as_slice() {
            v_item = u64::from(cell);
            self.candidate.push_word(v_item)?;
        }
        v__ = self.p_check_candidate(outside, item(self.step.as_slice(), 0u64)?, item(self.step.as_slice(), 1u64)?)?;
        Ok(0)
    }

    fn p_clear_witness(&mut self, outside: &mut dyn Outside) -> Result<u64, Stop> {
        let mut v_x: u64 = 0;
        for &cell in self.domain.as_slice() {
            v_x = u64::from(cell);
            self.delta.store(v_x, 0u64)?;
        }
        Ok(0)
    }

    fn p_check_witness(&mut self, outside: &mut dyn Outside, mut v_mode: u64) -> Result<u64, Stop> {
        let mut v_item: u64 = 0;
        let mut v_occurrences: u64 = 0;
        let mut v__: u64 = 0;
        self.prefix_trail.clear();
        for &cell in self.trail.as_slice() {
            v_item = u64::from(cell);
            self.prefix_trail.push_word(v_item)?;
        }
        v_occurrences = self.p_set_witness(outside)?;
        v__ = self.p_check_groups(outside, v_occurrences, v_mode)?;
        v__ = self.p_check_own_image(outside)?;
        v__ = self.p_clear_witness(outside)?;
        self.trail.clear();
        for &cell in self.prefix_trail.as_slice() {
            v_item = u64::from(cell);
            self.trail.push_word(v_item)?;
        }
        Ok(0)
    }

    fn p_check_lemma(&mut self, outside: &mut dyn Outside) -> Result<u64, Stop> {
        let mut v_conflict: u64 = 0;
        let mut v__: u64 = 0;
        let mut message = std::mem::take(&mut self.literals);
        message.clear();
        outside.lemma(self, &mut message)?;
        self.literals = message;
        let mut message = std::mem::take(&mut self.hints);
        message.clear();
        outside.hints(self, &mut message)?;
        self.hints = message;
        v_conflict = self.p_assume_false(outside)?;
        if (v_conflict == 0u64) {
            v_conflict = self.p_propagate(outside, 0u64, item(self.step.as_slice(), 1u64)?)?;
        }
        if (v_conflict == 0u64) {
            v__ = self.p_check_witness(outside, item(self.step.as_slice(), 2u64)?)?;
        }
        v__ = self.p_backtrack(outside)?;
        Ok(0)
    }

    fn p_follow_proof(&mut self, outside: &mut dyn Outside, mut v_base: u64) -> Result<u64, Stop> {
        let mut v_slot: u64 = 0;
        let mut v__: u64 = 0;
        while (0u64 == 0u64) {
            let mut message = std::mem::take(&mut self.step);
            message.clear();
            outside.step(self, &mut message)?;
            self.step = message;
            if (length(self.step.as_slice()) == 0u64) {
                return Ok(0u64);
            }
            v_slot = item(self.step.as_slice(), 0u64)?;
            if (v_slot == 0u64) {
                v__ = self.p_delete_all(outside)?;
            } else {
                if !(v_base <= v_slot) {
                    return Err(Stop::Failed("Protocol", 2u64));
                }
                v__ = self.p_check_lemma(outside)?;
                if (length(self.lemma.as_slice()) == 0u64) {
                    return Ok(1u64);
                }
                v__ = self.p_store(outside, v_slot)?;
            }
        }
        Ok(0)
    }

    fn p_check_refutation(&mut self, outside: &mut dyn Outside) -> Result<u64, Stop> {
        let mut v__: u64 = 0;
        let mut v_refuted: u64 = 0;
        v__ = self.p_load_all(outside)?;
        v_refuted = self.p_follow_proof(outside, 0u64)?;
        if !!(v_refuted == 0u64) {
            return Err(Stop::Failed("NoEmptyClause", 0u64));
        }
        Ok(0)
    }

    fn p_refute(&mut self, outside: &mut dyn Outside) -> Result<u64, Stop> {
        let mut v__: u64 = 0;
        v__ = self.p_read_formula(outside)?;
        self.files.store_row(0u64, self.parsed.as_slice())?;
        self.parsed = Vec::new();
        v__ = self.p_read_assumptions(outside)?;
        self.files.store_row(1u64, self.parsed.as_slice())?;
        self.parsed = Vec::new();
        v__ = self.p_check_refutation(outside)?;
        Ok(0)
    }

    fn p_read_extra(&mut self, outside: &mut dyn Outside) -> Result<u64, Stop> {
        let mut v_strict: u64 = 0;
        let mut v_stage: u64 = 0;
        let mut v_place: u64 = 0;
        let mut v_phase: u64 = 0;
        let mut v_unbroken: u64 = 0;
        let mut v_is_over: u64 = 0;
        let mut v_has_cr: u64 = 0;
        let mut v_has_lf: u64 = 0;
        let mut v_byte: u64 = 0;
        let mut v_ended: u64 = 0;
        let mut v_magnitude: u64 = 0;
        let mut v_negative: u64 = 0;
        let mut v_announced: u64 = 0;
        let mut v_clauses: u64 = 0;
        let mut v_open: u64 = 0;
        let mut v_has_empty: u64 = 0;
        let mut v_may_be_lost: u64 = 0;
        self.parsed.clear();
        v_strict = 0u64;
        v_stage = 1u64;
        v_place = 1u64;
        v_phase = 3u64;
        v_unbroken = 1u64;
        while (v_is_over == 0u64) {
            let mut message = std::mem::take(&mut self.piece);
            message.clear();
            outside.extra(self, &mut message)?;
            self.piece = message;
            if (length(self.piece.as_slice()) == 0u64) {
                v_is_over = 1u64;
                self.piece.push_word(select(((v_has_cr == 1u64) && (v_has_lf == 0u64)), 13u64, 10u64))?;
            }
            for &cell in self.piece.as_slice() {
                v_byte = u64::from(cell);
                if !(v_byte < 256u64) {
                    return Err(Stop::Failed("Malformed", 0u64));
                }
                v_has_cr = select((v_byte == 13u64), 1u64, v_has_cr);
                v_has_lf = select((v_byte == 10u64), 1u64, v_has_lf);
                if (v_stage == 0u64) {
                    if ((v_byte == 37u64) && !(!(v_place == 1u64) && !(v_place == 2u64))) {
                        v_stage = 10u64;
                        v_place = 1u64;
                    } else {
                        v_ended = 0u64;
                        if (v_place == 0u64) {
                            if ((48u64 <= v_byte) && (v_byte <= 57u64)) {
                                v_magnitude = add(mul(10u64, v_magnitude)?, sub(v_byte, 48u64)?)?;
                                if !(v_magnitude < 9223372036854775808u64) {
                                    return Err(Stop::Failed("Malformed", 0u64));
                                }
                            } else {
                                if !!(!!(v_magnitude == 0u64) && !(v_negative == 0u64)) {
                                    return Err(Stop::Failed("Malformed", 0u64));
                                }
                                v_ended = 1u64;
                                v_place = 3u64;
                                if !(!(v_byte == 32u64) && !(v_byte == 9u64)) {
                                    if (v_place == 1u64) {
                                        v_place = 2u64;
                                    }
                                } else {
                                    if !(!(v_byte == 10u64) && !(v_byte == 13u64)) {
                                        v_place = 1u64;
                                    } else {
                                        if !(v_byte == 99u64) {
                                            return Err(Stop::Failed("Malformed", 0u64));
                                        }
                                        v_place = 4u64;
                                    }
                                }
                            }
                        } else {
                            if (v_place == 4u64) {
                                if (v_byte == 10u64) {
                                    v_place = 1u64;
                                }
                            } else {
                                if ((48u64 <= v_byte) && (v_byte <= 57u64)) {
                                    if (v_place == 5u64) {
                                        v_negative = 1u64;
                                    } else {
                                        v_negative = 0u64;
                                    }
                                    v_magnitude = sub(v_byte, 48u64)?;
                                    v_place = 0u64;
                                } else {
                                    if !!(v_place == 5u64) {
                                        return Err(Stop::Failed("Malformed", 0u64));
                                    }
                                    if (v_byte == 45u64) {
                                        v_place = 5u64;
                                    } else {
                                        if !(!(v_byte == 32u64) && !(v_byte == 9u64)) {
                                            if (v_place == 1u64) {
                                                v_place = 2u64;
                                            }
                                        } else {
                                            if !(!(v_byte == 10u64) && !(v_byte == 13u64)) {
                                                v_place = 1u64;
                                            } else {
                                                if !(v_byte == 99u64) {
                                                    return Err(Stop::Failed("Malformed", 0u64));
                                                }
                                                v_place = 4u64;
                                            }
                                        }
                                    }
                                }
                            }
                        }
                        if (v_ended == 1u64) {
                            if (2u64 <= v_phase) {
                                if !(v_negative == 0u64) {
                                    return Err(Stop::Failed("Malformed", 0u64));
                                }
                                v_announced = v_magnitude;
                                v_phase = sub(v_phase, 1u64)?;
                            } else {
                                if (v_magnitude == 0u64) {
                                    self.parsed.push_word(0u64)?;
                                    v_clauses = add(v_clauses, 1u64)?;
                                    if (v_open == 0u64) {
                                        v_has_empty = 1u64;
                                    }
                                    v_open = 0u64;
                                } else {
                                    if !(v_magnitude < 2147483648u64) {
                                        return Err(Stop::Failed("Malformed", 0u64));
                                    }
                                    self.parsed.push_word(add(mul(2u64, v_magnitude)?, v_negative)?)?;
                                    v_open = 1u64;
                                }
                            }
                        }
                        if (v_place == 1u64) {
                            if !(v_phase == 0u64) {
                                if (v_phase == 1u64) {
                                    if !((v_open == 0u64) && (v_has_empty == 0u64)) {
                                        return Err(Stop::Failed("Malformed", 0u64));
                                    }
                                    if (!(v_clauses == 0u64) && (v_unbroken == 0u64)) {
                                        v_may_be_lost = 1u64;
                                    } else {
                                        v_may_be_lost = 0u64;
                                    }
                                    v_phase = 0u64;
                                } else {
                                    v_unbroken = 0u64;
                                }
                            }
                        }
                    }
                } else {
                    if (v_stage == 1u64) {
                        if (v_byte == 239u64) {
                            v_stage = 2u64;
                        } else {
                            if ((v_byte == 112u64) && !(!(v_place == 1u64) && !(v_place == 2u64))) {
                                v_stage = 5u64;
                                v_place = 1u64;
                            } else {
                                v_stage = 4u64;
                                v_ended = 0u64;
                                if (v_place == 0u64) {
                                    if ((48u64 <= v_byte) && (v_byte <= 57u64)) {
                                        v_magnitude = add(mul(10u64, v_magnitude)?, sub(v_byte, 48u64)?)?;
                                        if !(v_magnitude < 9223372036854775808u64) {
                                            return Err(Stop::Failed("Malformed", 0u64));
                                        }
                                    } else {
                                        if !!(!!(v_magnitude == 0u64) && !(v_negative == 0u64)) {
                                            return Err(Stop::Failed("Malformed", 0u64));
                                        }
                                        v_ended = 1u64;
                                        v_place = 3u64;
                                        if !(!(v_byte == 32u64) && !(v_byte == 9u64)) {
                                            if (v_place == 1u64) {
                                                v_place = 2u64;
                                            }
                                        } else {
                                            if !(!(v_byte == 10u64) && !(v_byte == 13u64)) {
                                                v_place = 1u64;
                                            } else {
                                                if !(v_byte == 99u64) {
                                                    return Err(Stop::Failed("Malformed", 0u64));
                                                }
                                                v_place = 4u64;
                                            }
                                        }
                                    }
                                } else {
                                    if (v_place == 4u64) {
                                        if (v_byte == 10u64) {
                                            v_place = 1u64;
                                        }
                                    } else {
                                        if ((48u64 <= v_byte) && (v_byte <= 57u64)) {
                                            if (v_place == 5u64) {
                                                v_negative = 1u64;
                                            } else {
                                                v_negative = 0u64;
                                            }
                                            v_magnitude = sub(v_byte, 48u64)?;
                                            v_place = 0u64;
                                        } else {
                                            if !!(v_place == 5u64) {
                                                return Err(Stop::Failed("Malformed", 0u64));
                                            }
                                            if (v_byte == 45u64) {
                                                v_place = 5u64;
                                            } else {
                                                if !(!(v_byte == 32u64) && !(v_byte == 9u64)) {
                                                    if (v_place == 1u64) {
                                                        v_place = 2u64;
                                                    }
                                                } else {
                                                    if !(!(v_byte == 10u64) && !(v_byte == 13u64)) {
                                                        v_place = 1u64;
                                                    } else {
                                                        if !(v_byte == 99u64) {
                                                            return Err(Stop::Failed("Malformed", 0u64));
                                                        }
                                                        v_place = 4u64;
                                                    }
                                                }
                                            }
                                        }
                                    }
                                }
                                if !(v_ended == 0u64) {
                                    return Err(Stop::Failed("Malformed", 0u64));
                                }
                            }
                        }
                    } else {
                        if (v_stage == 2u64) {
                            if !(v_byte == 187u64) {
                                return Err(Stop::Failed("Malformed", 0u64));
                            }
                            v_stage = 3u64;
                        } else {
                            if (v_stage == 3u64) {
                                if !(v_byte == 191u64) {
                                    return Err(Stop::Failed("Malformed", 0u64));
                                }
                                v_stage = 4u64;
                            } else {
                                if (v_stage == 4u64) {
                                    if ((v_byte == 112u64) && !(!(v_place == 1u64) && !(v_place == 2u64))) {
                                        v_stage = 5u64;
                                        v_place = 1u64;
                                    } else {
                                        v_stage = 4u64;
                                        v_ended = 0u64;
                                        if (v_place == 0u64) {
                                            if ((48u64 <= v_byte) && (v_byte <= 57u64)) {
                                                v_magnitude = add(mul(10u64, v_magnitude)?, sub(v_byte, 48u64)?)?;
                                                if !(v_magnitude < 9223372036854775808u64) {
                                                    return Err(Stop::Failed("Malformed", 0u64));
                                                }
                                            } else {
                                                if !!(!!(v_magnitude == 0u64) && !(v_negative == 0u64)) {
                                                    return Err(Stop::Failed("Malformed", 0u64));
                                                }
                                                v_ended = 1u64;
                                                v_place = 3u64;
                                                if !(!(v_byte == 32u64) && !(v_byte == 9u64)) {
                                                    if (v_place == 1u64) {
                                                        v_place = 2u64;
                                                    }
                                                } else {
                                                    if !(!(v_byte == 10u64) && !(v_byte == 13u64)) {
                                                        v_place = 1u64;
                                                    } else {
                                                        if !(v_byte == 99u64) {
                                                            return Err(Stop::Failed("Malformed", 0u64));
                                                        }
                                                        v_place = 4u64;
                                                    }
                                                }
                                            }
                                        } else {
                                            if (v_place == 4u64) {
                                                if (v_byte == 10u64) {
                                                    v_place = 1u64;
                                                }
                                            } else {
                                                if ((48u64 <= v_byte) && (v_byte <= 57u64)) {
                                                    if (v_place == 5u64) {
                                                        v_negative = 1u64;
                                                    } else {
                                                        v_negative = 0u64;
                                                    }
                                                    v_magnitude = sub(v_byte, 48u64)?;
                                                    v_place = 0u64;
                                                } else {
                                                    if !!(v_place == 5u64) {
                                                        return Err(Stop::Failed("Malformed", 0u64));
                                                    }
                                                    if (v_byte == 45u64) {
                                                        v_place = 5u64;
                                                    } else {
                                                        if !(!(v_byte == 32u64) && !(v_byte == 9u64)) {
                                                            if (v_place == 1u64) {
                                                                v_place = 2u64;
                                                            }
                                                        } else {
                                                            if !(!(v_byte == 10u64) && !(v_byte == 13u64)) {
                                                                v_place = 1u64;
                                                            } else {
                                                                if !(v_byte == 99u64) {
                                                                    return Err(Stop::Failed("Malformed", 0u64));
                                                                }
                                                                v_place = 4u64;
                                                            }
                                                        }
                                                    }
                                                }
                                            }
                                        }
                                        if !(v_ended == 0u64) {
                                            return Err(Stop::Failed("Malformed", 0u64));
                                        }
                                    }
                                } else {
                                    if (v_stage == 5u64) {
                                        if !!(!(v_byte == 32u64) && !(v_byte == 9u64)) {
                                            if !!(!(v_byte == 10u64) && !(v_byte == 13u64)) {
                                                return Err(Stop::Failed("Malformed", 0u64));
                                            }
                                            if !(v_phase == 0u64) {
                                                if (v_phase == 1u64) {
                                                    if !((v_open == 0u64) && (v_has_empty == 0u64)) {
                                                        return Err(Stop::Failed("Malformed", 0u64));
                                                    }
                                                    if (!(v_clauses == 0u64) && (v_unbroken == 0u64)) {
                                                        v_may_be_lost = 1u64;
                                                    } else {
                                                        v_may_be_lost = 0u64;
                                                    }
                                                    v_phase = 0u64;
                                                } else {
                                                    v_unbroken = 0u64;
                                                }
                                            }
                                        }
                                        v_stage = 6u64;
                                    } else {
                                        if (v_stage == 6u64) {
                                            if (v_byte == 99u64) {
                                                v_stage = 7u64;
                                            } else {
                                                if !!(!(v_byte == 32u64) && !(v_byte == 9u64)) {
                                                    if !!(!(v_byte == 10u64) && !(v_byte == 13u64)) {
                                                        return Err(Stop::Failed("Malformed", 0u64));
                                                    }
                                                    if !(v_phase == 0u64) {
                                                        if (v_phase == 1u64) {
                                                            if !((v_open == 0u64) && (v_has_empty == 0u64)) {
                                                                return Err(Stop::Failed("Malformed", 0u64));
                                                            }
                                                            if (!(v_clauses == 0u64) && (v_unbroken == 0u64)) {
                                                                v_may_be_lost = 1u64;
                                                            } else {
                                                                v_may_be_lost = 0u64;
                                                            }
                                                            v_phase = 0u64;
                                                        } else {
                                                            v_unbroken = 0u64;
                                                        }
                                                    }
                                                }
                                                v_stage = 6u64;
                                            }
                                        } else {
                                            if (v_stage == 7u64) {
                                                if !(v_byte == 110u64) {
                                                    return Err(Stop::Failed("Malformed", 0u64));
                                                }
                                                v_stage = 8u64;
                                            } else {
                                                if (v_stage == 8u64) {
                                                    if !(v_byte == 102u64) {
                                                        return Err(Stop::Failed("Malformed", 0u64));
                                                    }
                                                    v_stage = 9u64;
                                                } else {
                                                    if (v_stage == 9u64) {
                                                        if !!(!(v_byte == 32u64) && !(v_byte == 9u64)) {
                                                            if !!(!(v_byte == 10u64) && !(v_byte == 13u64)) {
                                                                return Err(Stop::Failed("Malformed", 0u64));
                                                            }
                                                            if !(v_phase == 0u64) {
                                                                if (v_phase == 1u64) {
                                                                    if !((v_open == 0u64) && (v_has_empty == 0u64)) {
                                                                        return Err(Stop::Failed("Malformed", 0u64));
                                                                    }
                                                                    if (!(v_clauses == 0u64) && (v_unbroken == 0u64)) {
                                                                        v_may_be_lost = 1u64;
                                                                    } else {
                                                                        v_may_be_lost = 0u64;
                                                                    }
                                                                    v_phase = 0u64;
                                                                } else {
                                                                    v_unbroken = 0u64;
                                                                }
                                                            }
                                                        }
                                                        v_stage = 0u64;
                                                    } else {
                                                        if (v_stage == 10u64) {
                                                            if !!(!(v_byte == 32u64) && !(v_byte == 9u64)) {
                                                                if !!(!(v_byte == 10u64) && !(v_byte == 13u64)) {
                                                                    return Err(Stop::Failed("Malformed", 0u64));
                                                                }
                                                                v_stage = 11u64;
                                                            }
                                                        } else {
                                                            if (v_strict == 1u64) {
                                                                v_ended = 0u64;
                                                                if (v_place == 0u64) {
                                                                    if ((48u64 <= v_byte) && (v_byte <= 57u64)) {
                                                                        v_magnitude = add(mul(10u64, v_magnitude)?, sub(v_byte, 48u64)?)?;
                                                                        if !(v_magnitude < 9223372036854775808u64) {
                                                                            return Err(Stop::Failed("Malformed", 0u64));
                                                                        }
                                                                    } else {
                                                                        if !!(!!(v_magnitude == 0u64) && !(v_negative == 0u64)) {
                                                                            return Err(Stop::Failed("Malformed", 0u64));
                                                                        }
                                                                        v_ended = 1u64;
                                                                        v_place = 3u64;
                                                                        if !(!(v_byte == 32u64) && !(v_byte == 9u64)) {
                                                                            if (v_place == 1u64) {
                                                                                v_place = 2u64;
                                                                            }
                                                                        } else {
                                                                            if !(!(v_byte == 10u64) && !(v_byte == 13u64)) {
                                                                                v_place = 1u64;
                                                                            } else {
                                                                                if !(v_byte == 99u64) {
                                                                                    return Err(Stop::Failed("Malformed", 0u64));
                                                                                }
                                                                                v_place = 4u64;
                                                                            }
                                                                        }
                                                                    }
                                                                } else {
                                                                    if (v_place == 4u64) {
                                                                        if (v_byte == 10u64) {
                                                                            v_place = 1u64;
                                                                        }
                                                                    } else {
                                                                        if ((48u64 <= v_byte) && (v_byte <= 57u64)) {
                                                                            if (v_place == 5u64) {
                                                                                v_negative = 1u64;
                                                                            } else {
                                                                                v_negative = 0u64;
                                                                            }
                                                                            v_magnitude = sub(v_byte, 48u64)?;
                                                                            v_place = 0u64;
                                                                        } else {
                                                                            if !!(v_place == 5u64) {
                                                                                return Err(Stop::Failed("Malformed", 0u64));
                                                                            }
                                                                            if (v_byte == 45u64) {
                                                                                v_place = 5u64;
                                                                            } else {
                                                                                if !(!(v_byte == 32u64) && !(v_byte == 9u64)) {
                                                                                    if (v_place == 1u64) {
                                                                                        v_place = 2u64;
                                                                                    }
                                                                                } else {
                                                                                    if !(!(v_byte == 10u64) && !(v_byte == 13u64)) {
                                                                                        v_place = 1u64;
                                                                                    } else {
                                                                                        if !(v_byte == 99u64) {
                                                                                            return Err(Stop::Failed("Malformed", 0u64));
                                                                                        }
                                                                                        v_place = 4u64;
                                                                                    }
                                                                                }
                                                                            }
                                                                        }
                                                                    }
                                                                }
                                                                if !!(!(v_ended == 0u64) && !(v_magnitude == 0u64)) {
                                                                    return Err(Stop::Failed("Malformed", 0u64));
                                                                }
                                                            }
                                                        }
                                                    }
                                                }
                                            }
                                        }
                                    }
                                }
                            }
                        }
                    }
                }
            }
        }
        self.piece = Vec::new();
        if !!(!(v_stage == 0u64) && !(v_stage == 11u64)) {
            return Err(Stop::Failed("Malformed", 0u64));
        }
        if !!(!(v_place == 1u64) && !((v_stage == 11u64) && (v_strict == 0u64))) {
            return Err(Stop::Failed("Malformed", 0u64));
        }
        if !((v_phase == 0u64) && (v_open == 0u64)) {
            return Err(Stop::Failed("Malformed", 0u64));
        }
        if !(v_clauses == v_announced) {
            if !((v_may_be_lost == 0u64) && (v_has_empty == 0u64)) {
                return Err(Stop::Failed("Malformed", 0u64));
            }
            if !!(!(v_strict == 0u64) && !(v_announced <= v_clauses)) {
                return Err(Stop::Failed("Malformed", 0u64));
            }
        }
        Ok(0)
    }

    fn p_refute_extended(&mut self, outside: &mut dyn Outside) -> Result<u64, Stop> {
        let mut v__: u64 = 0;
        v__ = self.p_read_formula(outside)?;
        self.files.store_row(0u64, self.parsed.as_slice())?;
        self.parsed = Vec::new();
        v__ = self.p_read_assumptions(outside)?;
        self.files.store_row(1u64, self.parsed.as_slice())?;
        self.parsed = Vec::new();
        v__ = self.p_read_extra(outside)?;
        self.files.store_row(2u64, self.parsed.as_slice())?;
        self.parsed = Vec::new();
        v__ = self.p_check_refutation(outside)?;
        Ok(0)
    }

    fn p_set_up_round(&mut self, outside: &mut dyn Outside, mut v_base: u64) -> Result<u64, Stop> {
        let mut v_slot: u64 = 0;
        let mut v_operand: u64 = 0;
        let mut v_item: u64 = 0;
        let mut v__: u64 = 0;
        self.negated_cube.clear();
        let mut message = std::mem::take(&mut self.step);
        message.clear();
        outside.setup(self, &mut message)?;
        self.step = message;
        while !(length(self.step.as_slice()) == 0u64) {
            v_slot = item(self.step.as_slice(), 1u64)?;
            v_operand = item(self.step.as_slice(), 2u64)?;
            if (item(self.step.as_slice(), 0u64)? == 0u64) {
                self.lemma.clear();
                for &cell in self.kept.row(v_operand) {
                    v_item = u64::from(cell);
                    self.lemma.push_word(v_item)?;
                }
            } else {
                if !(v_base <= v_slot) {
                    return Err(Stop::Failed("Protocol", 5u64));
                }
                self.negated_cube.push_word((v_operand ^ 1u64))?;
                self.lemma.clear();
                self.lemma.push_word(v_operand)?;
            }
            v__ = self.p_store(outside, v_slot)?;
            let mut message = std::mem::take(&mut self.step);
            message.clear();
            outside.setup(self, &mut message)?;
            self.step = message;
        }
        Ok(0)
    }

    fn p_delete_from(&mut self, outside: &mut dyn Outside, mut v_base: u64) -> Result<u64, Stop> {
        let mut v_slot: u64 = 0;
        let mut v__: u64 = 0;
        v_slot = v_base;
        while (v_slot < self.top.lookup(0u64)) {
            v__ = self.p_delete(outside, v_slot)?;
            v_slot = add(v_slot, 1u64)?;
        }
        if (v_base < self.top.lookup(0u64)) {
            self.top.store(0u64, v_base)?;
        }
        Ok(0)
    }

    fn p_follow_rounds(&mut self, outside: &mut dyn Outside) -> Result<u64, Stop> {
        let mut v_base: u64 = 0;
        let mut v_slot: u64 = 0;
        let mut v__: u64 = 0;
        let mut v_refuted: u64 = 0;
        let mut v_item: u64 = 0;
        let mut message = std::mem::take(&mut self.step);
        message.clear();
        outside.base(self, &mut message)?;
        self.step = message;
        v_base = item(self.step.as_slice(), 0u64)?;
        while (v_slot < v_base) {
            self.kept.store_row(v_slot, self.clauses.row(v_slot))?;
            v_slot = add(v_slot, 1u64)?;
        }
        while (0u64 == 0u64) {
            v__ = self.p_set_up_round(outside, v_base)?;
            v_refuted = self.p_follow_proof(outside, v_base)?;
            if !!(v_refuted == 0u64) {
                return Err(Stop::Failed("NoEmptyClause", 0u64));
            }
            if (length(self.negated_cube.as_slice()) == 0u64) {
                return Ok(0u64);
            }
            self.literals.clear();
            for &cell in self.negated_cube.as_slice() {
                v_item = u64::from(cell);
                self.literals.push_word(v_item)?;
            }
            v__ = self.p_drop_repeats(outside)?;
            let mut message = std::mem::take(&mut self.step);
            message.clear();
            outside.cube_proved(self, &mut message)?;
            self.step = message;
            self.kept.store_row(item(self.step.as_slice(), 0u64)?, self.lemma.as_slice())?;
            v__ = self.p_delete_from(outside, v_base)?;
        }
        Ok(0)
    }

    fn p_check_cubes(&mut self, outside: &mut dyn Outside) -> Result<u64, Stop> {
        let mut v__: u64 = 0;
        v__ = self.p_load_all(outside)?;
        v__ = self.p_follow_rounds(outside)?;
        Ok(0)
    }

    fn p_refute_cubes(&mut self, outside: &mut dyn Outside) -> Result<u64, Stop> {
        let mut v__: u64 = 0;
        v__ = self.p_read_formula(outside)?;
        self.files.store_row(0u64, self.parsed.as_slice())?;
        self.parsed = Vec::new();
        v__ = self.p_read_assumptions(outside)?;
        self.files.store_row(1u64, self.parsed.as_slice())?;
        self.parsed = Vec::new();
        v__ = self.p_check_cubes(outside)?;
        Ok(0)
    }

    fn p_strictly_read_target(&mut self, outside: &mut dyn Outside) -> Result<u64, Stop> {
        let mut v_strict: u64 = 0;
        let mut v_stage: u64 = 0;
        let mut v_place: u64 = 0;
        let mut v_phase: u64 = 0;
        let mut v_unbroken: u64 = 0;
        let mut v_is_over: u64 = 0;
        let mut v_has_cr: u64 = 0;
        let mut v_has_lf: u64 = 0;
        let mut v_byte: u64 = 0;
        let mut v_ended: u64 = 0;
        let mut v_magnitude: u64 = 0;
        let mut v_negative: u64 = 0;
        let mut v_announced: u64 = 0;
        let mut v_clauses: u64 = 0;
        let mut v_open: u64 = 0;
        let mut v_has_empty: u64 = 0;
        let mut v_may_be_lost: u64 = 0;
        self.parsed.clear();
        v_strict = 1u64;
        v_stage = 1u64;
        v_place = 1u64;
        v_phase = 3u64;
        v_unbroken = 1u64;
        while (v_is_over == 0u64) {
            let mut message = std::mem::take(&mut self.piece);
            message.clear();
            outside.target(self, &mut message)?;
            self.piece = message;
            if (length(self.piece.as_slice()) == 0u64) {
                v_is_over = 1u64;
                self.piece.push_word(select(((v_has_cr == 1u64) && (v_has_lf == 0u64)), 13u64, 10u64))?;
            }
            for &cell in self.piece.as_slice() {
                v_byte = u64::from(cell);
                if !(v_byte < 256u64) {
                    return Err(Stop::Failed("Malformed", 0u64));
                }
                v_has_cr = select((v_byte == 13u64), 1u64, v_has_cr);
                v_has_lf = select((v_byte == 10u64), 1u64, v_has_lf);
                if (v_stage == 0u64) {
                    if ((v_byte == 37u64) && !(!(v_place == 1u64) && !(v_place == 2u64))) {
                        v_stage = 10u64;
                        v_place = 1u64;
                    } else {
                        v_ended = 0u64;
                        if (v_place == 0u64) {
                            if ((48u64 <= v_byte) && (v_byte <= 57u64)) {
                                v_magnitude = add(mul(10u64, v_magnitude)?, sub(v_byte, 48u64)?)?;
                                if !(v_magnitude < 9223372036854775808u64) {
                                    return Err(Stop::Failed("Malformed", 0u64));
                                }
                            } else {
                                if !!(!!(v_magnitude == 0u64) && !(v_negative == 0u64)) {
                                    return Err(Stop::Failed("Malformed", 0u64));
                                }
                                v_ended = 1u64;
                                v_place = 3u64;
                                if !(!(v_byte == 32u64) && !(v_byte == 9u64)) {
                                    if (v_place == 1u64) {
                                        v_place = 2u64;
                                    }
                                } else {
                                    if !(!(v_byte == 10u64) && !(v_byte == 13u64)) {
                                        v_place = 1u64;
                                    } else {
                                        if !(v_byte == 99u64) {
                                            return Err(Stop::Failed("Malformed", 0u64));
                                        }
                                        v_place = 4u64;
                                    }
                                }
                            }
                        } else {
                            if (v_place == 4u64) {
                                if (v_byte == 10u64) {
                                    v_place = 1u64;
                                }
                            } else {
                                if ((48u64 <= v_byte) && (v_byte <= 57u64)) {
                                    if (v_place == 5u64) {
                                        v_negative = 1u64;
                                    } else {
                                        v_negative = 0u64;
                                    }
                                    v_magnitude = sub(v_byte, 48u64)?;
                                    v_place = 0u64;
                                } else {
                                    if !!(v_place == 5u64) {
                                        return Err(Stop::Failed("Malformed", 0u64));
                                    }
                                    if (v_byte == 45u64) {
                                        v_place = 5u64;
                                    } else {
                                        if !(!(v_byte == 32u64) && !(v_byte == 9u64)) {
                                            if (v_place == 1u64) {
                                                v_place = 2u64;
                                            }
                                        } else {
                                            if !(!(v_byte == 10u64) && !(v_byte == 13u64)) {
                                                v_place = 1u64;
                                            } else {
                                                if !(v_byte == 99u64) {
                                                    return Err(Stop::Failed("Malformed", 0u64));
                                                }
                                                v_place = 4u64;
                                            }
                                        }
                                    }
                                }
                            }
                        }
                        if (v_ended == 1u64) {
                            if (2u64 <= v_phase) {
                                if !(v_negative == 0u64) {
                                    return Err(Stop::Failed("Malformed", 0u64));
                                }
                                v_announced = v_magnitude;
                                v_phase = sub(v_phase, 1u64)?;
                            } else {
                                if (v_magnitude == 0u64) {
                                    self.parsed.push_word(0u64)?;
                                    v_clauses = add(v_clauses, 1u64)?;
                                    if (v_open == 0u64) {
                                        v_has_empty = 1u64;
                                    }
                                    v_open = 0u64;
                                } else {
                                    if !(v_magnitude < 2147483648u64) {
                                        return Err(Stop::Failed("Malformed", 0u64));
                                    }
                                    self.parsed.push_word(add(mul(2u64, v_magnitude)?, v_negative)?)?;
                                    v_open = 1u64;
                                }
                            }
                        }
                        if (v_place == 1u64) {
                            if !(v_phase == 0u64) {
                                if (v_phase == 1u64) {
                                    if !((v_open == 0u64) && (v_has_empty == 0u64)) {
                                        return Err(Stop::Failed("Malformed", 0u64));
                                    }
                                    if (!(v_clauses == 0u64) && (v_unbroken == 0u64)) {
                                        v_may_be_lost = 1u64;
                                    } else {
                                        v_may_be_lost = 0u64;
                                    }
                                    v_phase = 0u64;
                                } else {
                                    v_unbroken = 0u64;
                                }
                            }
                        }
                    }
                } else {
                    if (v_stage == 1u64) {
                        if (v_byte == 239u64) {
                            v_stage = 2u64;
                        } else {
                            if ((v_byte == 112u64) && !(!(v_place == 1u64) && !(v_place == 2u64))) {
                                v_stage = 5u64;
                                v_place = 1u64;
                            } else {
                                v_stage = 4u64;
                                v_ended = 0u64;
                                if (v_place == 0u64) {
                                    if ((48u64 <= v_byte) && (v_byte <= 57u64)) {
                                        v_magnitude = add(mul(10u64, v_magnitude)?, sub(v_byte, 48u64)?)?;
                                        if !(v_magnitude < 9223372036854775808u64) {
                                            return Err(Stop::Failed("Malformed", 0u64));
                                        }
                                    } else {
                                        if !!(!!(v_magnitude == 0u64) && !(v_negative == 0u64)) {
                                            return Err(Stop::Failed("Malformed", 0u64));
                                        }
                                        v_ended = 1u64;
                                        v_place = 3u64;
                                        if !(!(v_byte == 32u64) && !(v_byte == 9u64)) {
                                            if (v_place == 1u64) {
                                                v_place = 2u64;
                                            }
                                        } else {
                                            if !(!(v_byte == 10u64) && !(v_byte == 13u64)) {
                                                v_place = 1u64;
                                            } else {
                                                if !(v_byte == 99u64) {
                                                    return Err(Stop::Failed("Malformed", 0u64));
                                                }
                                                v_place = 4u64;
                                            }
                                        }
                                    }
                                } else {
                                    if (v_place == 4u64) {
                                        if (v_byte == 10u64) {
                                            v_place = 1u64;
                                        }
                                    } else {
                                        if ((48u64 <= v_byte) && (v_byte <= 57u64)) {
                                            if (v_place == 5u64) {
                                                v_negative = 1u64;
                                            } else {
                                                v_negative = 0u64;
                                            }
                                            v_magnitude = sub(v_byte, 48u64)?;
                                            v_place = 0u64;
                                        } else {
                                            if !!(v_place == 5u64) {
                                                return Err(Stop::Failed("Malformed", 0u64));
                                            }
                                            if (v_byte == 45u64) {
                                                v_place = 5u64;
                                            } else {
                                                if !(!(v_byte == 32u64) && !(v_byte == 9u64)) {
                                                    if (v_place == 1u64) {
                                                        v_place = 2u64;
                                                    }
                                                } else {
                                                    if !(!(v_byte == 10u64) && !(v_byte == 13u64)) {
                                                        v_place = 1u64;
                                                    } else {
                                                        if !(v_byte == 99u64) {
                                                            return Err(Stop::Failed("Malformed", 0u64));
                                                        }
                                                        v_place = 4u64;
                                                    }
                                                }
                                            }
                                        }
                                    }
                                }
                                if !(v_ended == 0u64) {
                                    return Err(Stop::Failed("Malformed", 0u64));
                                }
                            }
                        }
                    } else {
                        if (v_stage == 2u64) {
                            if !(v_byte == 187u64) {
                                return Err(Stop::Failed("Malformed", 0u64));
                            }
                            v_stage = 3u64;
                        } else {
                            if (v_stage == 3u64) {
                                if !(v_byte == 191u64) {
                                    return Err(Stop::Failed("Malformed", 0u64));
                                }
                                v_stage = 4u64;
                            } else {
                                if (v_stage == 4u64) {
                                    if ((v_byte == 112u64) && !(!(v_place == 1u64) && !(v_place == 2u64))) {
                                        v_stage = 5u64;
                                        v_place = 1u64;
                                    } else {
                                        v_stage = 4u64;
                                        v_ended = 0u64;
                                        if (v_place == 0u64) {
                                            if ((48u64 <= v_byte) && (v_byte <= 57u64)) {
                                                v_magnitude = add(mul(10u64, v_magnitude)?, sub(v_byte, 48u64)?)?;
                                                if !(v_magnitude < 9223372036854775808u64) {
                                                    return Err(Stop::Failed("Malformed", 0u64));
                                                }
                                            } else {
                                                if !!(!!(v_magnitude == 0u64) && !(v_negative == 0u64)) {
                                                    return Err(Stop::Failed("Malformed", 0u64));
                                                }
                                                v_ended = 1u64;
                                                v_place = 3u64;
                                                if !(!(v_byte == 32u64) && !(v_byte == 9u64)) {
                                                    if (v_place == 1u64) {
                                                        v_place = 2u64;
                                                    }
                                                } else {
                                                    if !(!(v_byte == 10u64) && !(v_byte == 13u64)) {
                                                        v_place = 1u64;
                                                    } else {
                                                        if !(v_byte == 99u64) {
                                                            return Err(Stop::Failed("Malformed", 0u64));
                                                        }
                                                        v_place = 4u64;
                                                    }
                                                }
                                            }
                                        } else {
                                            if (v_place == 4u64) {
                                                if (v_byte == 10u64) {
                                                    v_place = 1u64;
                                                }
                                            } else {
                                                if ((48u64 <= v_byte) && (v_byte <= 57u64)) {
                                                    if (v_place == 5u64) {
                                                        v_negative = 1u64;
                                                    } else {
                                                        v_negative = 0u64;
                                                    }
                                                    v_magnitude = sub(v_byte, 48u64)?;
                                                    v_place = 0u64;
                                                } else {
                                                    if !!(v_place == 5u64) {
                                                        return Err(Stop::Failed("Malformed", 0u64));
                                                    }
                                                    if (v_byte == 45u64) {
                                                        v_place = 5u64;
                                                    } else {
                                                        if !(!(v_byte == 32u64) && !(v_byte == 9u64)) {
                                                            if (v_place == 1u64) {
                                                                v_place = 2u64;
                                                            }
                                                        } else {
                                                            if !(!(v_byte == 10u64) && !(v_byte == 13u64)) {
                                                                v_place = 1u64;
                                                            } else {
                                                                if !(v_byte == 99u64) {
                                                                    return Err(Stop::Failed("Malformed", 0u64));
                                                                }
                                                                v_place = 4u64;
                                                            }
                                                        }
                                                    }
                                                }
                                            }
                                        }
                                        if !(v_ended == 0u64) {
                                            return Err(Stop::Failed("Malformed", 0u64));
                                        }
                                    }
                                } else {
                                    if (v_stage == 5u64) {
                                        if !!(!(v_byte == 32u64) && !(v_byte == 9u64)) {
                                            if !!(!(v_byte == 10u64) && !(v_byte == 13u64)) {
                                                return Err(Stop::Failed("Malformed", 0u64));
                                            }
                                            if !(v_phase == 0u64) {
                                                if (v_phase == 1u64) {
                                                    if !((v_open == 0u64) && (v_has_empty == 0u64)) {
                                                        return Err(Stop::Failed("Malformed", 0u64));
                                                    }
                                                    if (!(v_clauses == 0u64) && (v_unbroken == 0u64)) {
                                                        v_may_be_lost = 1u64;
                                                    } else {
                                                        v_may_be_lost = 0u64;
                                                    }
                                                    v_phase = 0u64;
                                                } else {
                                                    v_unbroken = 0u64;
                                                }
                                            }
                                        }
                                        v_stage = 6u64;
                                    } else {
                                        if (v_stage == 6u64) {
                                            if (v_byte == 99u64) {
                                                v_stage = 7u64;
                                            } else {
                                                if !!(!(v_byte == 32u64) && !(v_byte == 9u64)) {
                                                    if !!(!(v_byte == 10u64) && !(v_byte == 13u64)) {
                                                        return Err(Stop::Failed("Malformed", 0u64));
                                                    }
                                                    if !(v_phase == 0u64) {
                                                        if (v_phase == 1u64) {
                                                            if !((v_open == 0u64) && (v_has_empty == 0u64)) {
                                                                return Err(Stop::Failed("Malformed", 0u64));
                                                            }
                                                            if (!(v_clauses == 0u64) && (v_unbroken == 0u64)) {
                                                                v_may_be_lost = 1u64;
                                                            } else {
                                                                v_may_be_lost = 0u64;
                                                            }
                                                            v_phase = 0u64;
                                                        } else {
                                                            v_unbroken = 0u64;
                                                        }
                                                    }
                                                }
                                                v_stage = 6u64;
                                            }
                                        } else {
                                            if (v_stage == 7u64) {
                                                if !(v_byte == 110u64) {
                                                    return Err(Stop::Failed("Malformed", 0u64));
                                                }
                                                v_stage = 8u64;
                                            } else {
                                                if (v_stage == 8u64) {
                                                    if !(v_byte == 102u64) {
                                                        return Err(Stop::Failed("Malformed", 0u64));
                                                    }
                                                    v_stage = 9u64;
                                                } else {
                                                    if (v_stage == 9u64) {
                                                        if !!(!(v_byte == 32u64) && !(v_byte == 9u64)) {
                                                            if !!(!(v_byte == 10u64) && !(v_byte == 13u64)) {
                                                                return Err(Stop::Failed("Malformed", 0u64));
                                                            }
                                                            if !(v_phase == 0u64) {
                                                                if (v_phase == 1u64) {
                                                                    if !((v_open == 0u64) && (v_has_empty == 0u64)) {
                                                                        return Err(Stop::Failed("Malformed", 0u64));
                                                                    }
                                                                    if (!(v_clauses == 0u64) && (v_unbroken == 0u64)) {
                                                                        v_may_be_lost = 1u64;
                                                                    } else {
                                                                        v_may_be_lost = 0u64;
                                                                    }
                                                                    v_phase = 0u64;
                                                                } else {
                                                                    v_unbroken = 0u64;
                                                                }
                                                            }
                                                        }
                                                        v_stage = 0u64;
                                                    } else {
                                                        if (v_stage == 10u64) {
                                                            if !!(!(v_byte == 32u64) && !(v_byte == 9u64)) {
                                                                if !!(!(v_byte == 10u64) && !(v_byte == 13u64)) {
                                                                    return Err(Stop::Failed("Malformed", 0u64));
                                                                }
                                                                v_stage = 11u64;
                                                            }
                                                        } else {
                                                            if (v_strict == 1u64) {
                                                                v_ended = 0u64;
                                                                if (v_place == 0u64) {
                                                                    if ((48u64 <= v_byte) && (v_byte <= 57u64)) {
                                                                        v_magnitude = add(mul(10u64, v_magnitude)?, sub(v_byte, 48u64)?)?;
                                                                        if !(v_magnitude < 9223372036854775808u64) {
                                                                            return Err(Stop::Failed("Malformed", 0u64));
                                                                        }
                                                                    } else {
                                                                        if !!(!!(v_magnitude == 0u64) && !(v_negative == 0u64)) {
                                                                            return Err(Stop::Failed("Malformed", 0u64));
                                                                        }
                                                                        v_ended = 1u64;
                                                                        v_place = 3u64;
                                                                        if !(!(v_byte == 32u64) && !(v_byte == 9u64)) {
                                                                            if (v_place == 1u64) {
                                                                                v_place = 2u64;
                                                                            }
                                                                        } else {
                                                                            if !(!(v_byte == 10u64) && !(v_byte == 13u64)) {
                                                                                v_place = 1u64;
                                                                            } else {
                                                                                if !(v_byte == 99u64) {
                                                                                    return Err(Stop::Failed("Malformed", 0u64));
                                                                                }
                                                                                v_place = 4u64;
                                                                            }
                                                                        }
                                                                    }
                                                                } else {
                                                                    if (v_place == 4u64) {
                                                                        if (v_byte == 10u64) {
                                                                            v_place = 1u64;
                                                                        }
                                                                    } else {
                                                                        if ((48u64 <= v_byte) && (v_byte <= 57u64)) {
                                                                            if (v_place == 5u64) {
                                                                                v_negative = 1u64;
                                                                            } else {
                                                                                v_negative = 0u64;
                                                                            }
                                                                            v_magnitude = sub(v_byte, 48u64)?;
                                                                            v_place = 0u64;
                                                                        } else {
                                                                            if !!(v_place == 5u64) {
                                                                                return Err(Stop::Failed("Malformed", 0u64));
                                                                            }
                                                                            if (v_byte == 45u64) {
                                                                                v_place = 5u64;
                                                                            } else {
                                                                                if !(!(v_byte == 32u64) && !(v_byte == 9u64)) {
                                                                                    if (v_place == 1u64) {
                                                                                        v_place = 2u64;
                                                                                    }
                                                                                } else {
                                                                                    if !(!(v_byte == 10u64) && !(v_byte == 13u64)) {
                                                                                        v_place = 1u64;
                                                                                    } else {
                                                                                        if !(v_byte == 99u64) {
                                                                                            return Err(Stop::Failed("Malformed", 0u64));
                                                                                        }
                                                                                        v_place = 4u64;
                                                                                    }
                                                                                }
                                                                            }
                                                                        }
                                                                    }
                                                                }
                                                                if !!(!(v_ended == 0u64) && !(v_magnitude == 0u64)) {
                                                                    return Err(Stop::Failed("Malformed", 0u64));
                                                                }
                                                            }
                                                        }
                                                    }
                                                }
                                            }
                                        }
                                    }
                                }
                            }
                        }
                    }
                }
            }
        }
        self.piece = Vec::new();
        if !!(!(v_stage == 0u64) && !(v_stage == 11u64)) {
            return Err(Stop::Failed("Malformed", 0u64));
        }
        if !!(!(v_place == 1u64) && !((v_stage == 11u64) && (v_strict == 0u64))) {
            return Err(Stop::Failed("Malformed", 0u64));
        }
        if !((v_phase == 0u64) && (v_open == 0u64)) {
            return Err(Stop::Failed("Malformed", 0u64));
        }
        if !(v_clauses == v_announced) {
            if !((v_may_be_lost == 0u64) && (v_has_empty == 0u64)) {
                return Err(Stop::Failed("Malformed", 0u64));
            }
            if !!(!(v_strict == 0u64) && !(v_announced <= v_clauses)) {
                return Err(Stop::Failed("Malformed", 0u64));
            }
        }
        Ok(0)
    }

    fn p_require_live(&mut self, outside: &mut dyn Outside, mut v_file: u64) -> Result<u64, Stop> {
        let mut v_position: u64 = 0;
        let mut v__: u64 = 0;
        let mut v_slot: u64 = 0;
        let mut v_count: u64 = 0;
        let mut v_l: u64 = 0;
        while (v_position < length(self.files.row(v_file))) {
            v_position = self.p_next_clause(outside, v_file, v_position)?;
            v__ = self.p_assume_false(outside)?;
            let mut message = std::mem::take(&mut self.step);
            message.clear();
            outside.target_slot(self, &mut message)?;
            self.step = message;
            v_slot = item(self.step.as_slice(), 0u64)?;
            if !!(length(self.clauses.row(v_slot)) == 0u64) {
                return Err(Stop::Failed("TargetClauseMissing", v_count));
            }
            for &cell in self.clauses.row(v_slot) {
                v_l = u64::from(cell);
                if !!(self.falsified.lookup(v_l) == 0u64) {
                    return Err(Stop::Failed("TargetClauseMissing", v_count));
                }
            }
            v__ = self.p_backtrack(outside)?;
            v_count = add(v_count, 1u64)?;
        }
        Ok(0)
    }

    fn p_check_transformation(&mut self, outside: &mut dyn Outside) -> Result<u64, Stop> {
        let mut v__: u64 = 0;
        let mut v_refuted: u64 = 0;
        v__ = self.p_prepare(outside)?;
        v__ = self.p_load(outside, 0u64)?;
        v_refuted = self.p_follow_proof(outside, 0u64)?;
        if (v_refuted == 0u64) {
            v__ = self.p_require_live(outside, 2u64)?;
        }
        Ok(0)
    }

    fn p_entail(&mut self, outside: &mut dyn Outside) -> Result<u64, Stop> {
        let mut v__: u64 = 0;
        v__ = self.p_read_formula(outside)?;
        self.files.store_row(0u64, self.parsed.as_slice())?;
        self.parsed = Vec::new();
        v__ = self.p_strictly_read_target(outside)?;
        self.files.store_row(2u64, self.parsed.as_slice())?;
        self.parsed = Vec::new();
        v__ = self.p_check_transformation(outside)?;
        Ok(0)
    }

    fn p_strictly_read_formula(&mut self, outside: &mut dyn Outside) -> Result<u64, Stop> {
        let mut v_strict: u64 = 0;
        let mut v_stage: u64 = 0;
        let mut v_place: u64 = 0;
        let mut v_phase: u64 = 0;
        let mut v_unbroken: u64 = 0;
        let mut v_is_over: u64 = 0;
        let mut v_has_cr: u64 = 0;
        let mut v_has_lf: u64 = 0;
        let mut v_byte: u64 = 0;
        let mut v_ended: u64 = 0;
        let mut v_magnitude: u64 = 0;
        let mut v_negative: u64 = 0;
        let mut v_announced: u64 = 0;
        let mut v_clauses: u64 = 0;
        let mut v_open: u64 = 0;
        let mut v_has_empty: u64 = 0;
        let mut v_may_be_lost: u64 = 0;
        self.parsed.clear();
        v_strict = 1u64;
        v_stage = 1u64;
        v_place = 1u64;
        v_phase = 3u64;
        v_unbroken = 1u64;
        while (v_is_over == 0u64) {
            let mut message = std::mem::take(&mut self.piece);
            message.clear();
            outside.formula(self, &mut message)?;
            self.piece = message;
            if (length(self.piece.as_slice()) == 0u64) {
                v_is_over = 1u64;
                self.piece.push_word(select(((v_has_cr == 1u64) && (v_has_lf == 0u64)), 13u64, 10u64))?;
            }
            for &cell in self.piece.as_slice() {
                v_byte = u64::from(cell);
                if !(v_byte < 256u64) {
                    return Err(Stop::Failed("Malformed", 0u64));
                }
                v_has_cr = select((v_byte == 13u64), 1u64, v_has_cr);
                v_has_lf = select((v_byte == 10u64), 1u64, v_has_lf);
                if (v_stage == 0u64) {
                    if ((v_byte == 37u64) && !(!(v_place == 1u64) && !(v_place == 2u64))) {
                        v_stage = 10u64;
                        v_place = 1u64;
                    } else {
                        v_ended = 0u64;
                        if (v_place == 0u64) {
                            if ((48u64 <= v_byte) && (v_byte <= 57u64)) {
                                v_magnitude = add(mul(10u64, v_magnitude)?, sub(v_byte, 48u64)?)?;
                                if !(v_magnitude < 9223372036854775808u64) {
                                    return Err(Stop::Failed("Malformed", 0u64));
                                }
                            } else {
                                if !!(!!(v_magnitude == 0u64) && !(v_negative == 0u64)) {
                                    return Err(Stop::Failed("Malformed", 0u64));
                                }
                                v_ended = 1u64;
                                v_place = 3u64;
                                if !(!(v_byte == 32u64) && !(v_byte == 9u64)) {
                                    if (v_place == 1u64) {
                                        v_place = 2u64;
                                    }
                                } else {
                                    if !(!(v_byte == 10u64) && !(v_byte == 13u64)) {
                                        v_place = 1u64;
                                    } else {
                                        if !(v_byte == 99u64) {
                                            return Err(Stop::Failed("Malformed", 0u64));
                                        }
                                        v_place = 4u64;
                                    }
                                }
                            }
                        } else {
                            if (v_place == 4u64) {
                                if (v_byte == 10u64) {
                                    v_place = 1u64;
                                }
                            } else {
                                if ((48u64 <= v_byte) && (v_byte <= 57u64)) {
                                    if (v_place == 5u64) {
                                        v_negative = 1u64;
                                    } else {
                                        v_negative = 0u64;
                                    }
                                    v_magnitude = sub(v_byte, 48u64)?;
                                    v_place = 0u64;
                                } else {
                                    if !!(v_place == 5u64) {
                                        return Err(Stop::Failed("Malformed", 0u64));
                                    }
                                    if (v_byte == 45u64) {
                                        v_place = 5u64;
                                    } else {
                                        if !(!(v_byte == 32u64) && !(v_byte == 9u64)) {
                                            if (v_place == 1u64) {
                                                v_place = 2u64;
                                            }
                                        } else {
                                            if !(!(v_byte == 10u64) && !(v_byte == 13u64)) {
                                                v_place = 1u64;
                                            } else {
                                                if !(v_byte == 99u64) {
                                                    return Err(Stop::Failed("Malformed", 0u64));
                                                }
                                                v_place = 4u64;
                                            }
                                        }
                                    }
                                }
                            }
                        }
                        if (v_ended == 1u64) {
                            if (2u64 <= v_phase) {
                                if !(v_negative == 0u64) {
                                    return Err(Stop::Failed("Malformed", 0u64));
                                }
                                v_announced = v_magnitude;
                                v_phase = sub(v_phase, 1u64)?;
                            } else {
                                if (v_magnitude == 0u64) {
                                    self.parsed.push_word(0u64)?;
                                    v_clauses = add(v_clauses, 1u64)?;
                                    if (v_open == 0u64) {
                                        v_has_empty = 1u64;
                                    }
                                    v_open = 0u64;
                                } else {
                                    if !(v_magnitude < 2147483648u64) {
                                        return Err(Stop::Failed("Malformed", 0u64));
                                    }
                                    self.parsed.push_word(add(mul(2u64, v_magnitude)?, v_negative)?)?;
                                    v_open = 1u64;
                                }
                            }
                        }
                        if (v_place == 1u64) {
                            if !(v_phase == 0u64) {
                                if (v_phase == 1u64) {
                                    if !((v_open == 0u64) && (v_has_empty == 0u64)) {
                                        return Err(Stop::Failed("Malformed", 0u64));
                                    }
                                    if (!(v_clauses == 0u64) && (v_unbroken == 0u64)) {
                                        v_may_be_lost = 1u64;
                                    } else {
                                        v_may_be_lost = 0u64;
                                    }
                                    v_phase = 0u64;
                                } else {
                                    v_unbroken = 0u64;
                                }
                            }
                        }
                    }
                } else {
                    if (v_stage == 1u64) {
                        if (v_byte == 239u64) {
                            v_stage = 2u64;
                        } else {
                            if ((v_byte == 112u64) && !(!(v_place == 1u64) && !(v_place == 2u64))) {
                                v_stage = 5u64;
                                v_place = 1u64;
                            } else {
                                v_stage = 4u64;
                                v_ended = 0u64;
                                if (v_place == 0u64) {
                                    if ((48u64 <= v_byte) && (v_byte <= 57u64)) {
                                        v_magnitude = add(mul(10u64, v_magnitude)?, sub(v_byte, 48u64)?)?;
                                        if !(v_magnitude < 9223372036854775808u64) {
                                            return Err(Stop::Failed("Malformed", 0u64));
                                        }
                                    } else {
                                        if !!(!!(v_magnitude == 0u64) && !(v_negative == 0u64)) {
                                            return Err(Stop::Failed("Malformed", 0u64));
                                        }
                                        v_ended = 1u64;
                                        v_place = 3u64;
                                        if !(!(v_byte == 32u64) && !(v_byte == 9u64)) {
                                            if (v_place == 1u64) {
                                                v_place = 2u64;
                                            }
                                        } else {
                                            if !(!(v_byte == 10u64) && !(v_byte == 13u64)) {
                                                v_place = 1u64;
                                            } else {
                                                if !(v_byte == 99u64) {
                                                    return Err(Stop::Failed("Malformed", 0u64));
                                                }
                                                v_place = 4u64;
                                            }
                                        }
                                    }
                                } else {
                                    if (v_place == 4u64) {
                                        if (v_byte == 10u64) {
                                            v_place = 1u64;
                                        }
                                    } else {
                                        if ((48u64 <= v_byte) && (v_byte <= 57u64)) {
                                            if (v_place == 5u64) {
                                                v_negative = 1u64;
                                            } else {
                                                v_negative = 0u64;
                                            }
                                            v_magnitude = sub(v_byte, 48u64)?;
                                            v_place = 0u64;
                                        } else {
                                            if !!(v_place == 5u64) {
                                                return Err(Stop::Failed("Malformed", 0u64));
                                            }
                                            if (v_byte == 45u64) {
                                                v_place = 5u64;
                                            } else {
                                                if !(!(v_byte == 32u64) && !(v_byte == 9u64)) {
                                                    if (v_place == 1u64) {
                                                        v_place = 2u64;
                                                    }
                                                } else {
                                                    if !(!(v_byte == 10u64) && !(v_byte == 13u64)) {
                                                        v_place = 1u64;
                                                    } else {
                                                        if !(v_byte == 99u64) {
                                                            return Err(Stop::Failed("Malformed", 0u64));
                                                        }
                                                        v_place = 4u64;
                                                    }
                                                }
                                            }
                                        }
                                    }
                                }
                                if !(v_ended == 0u64) {
                                    return Err(Stop::Failed("Malformed", 0u64));
                                }
                            }
                        }
                    } else {
                        if (v_stage == 2u64) {
                            if !(v_byte == 187u64) {
                                return Err(Stop::Failed("Malformed", 0u64));
                            }
                            v_stage = 3u64;
                        } else {
                            if (v_stage == 3u64) {
                                if !(v_byte == 191u64) {
                                    return Err(Stop::Failed("Malformed", 0u64));
                                }
                                v_stage = 4u64;
                            } else {
                                if (v_stage == 4u64) {
                                    if ((v_byte == 112u64) && !(!(v_place == 1u64) && !(v_place == 2u64))) {
                                        v_stage = 5u64;
                                        v_place = 1u64;
                                    } else {
                                        v_stage = 4u64;
                                        v_ended = 0u64;
                                        if (v_place == 0u64) {
                                            if ((48u64 <= v_byte) && (v_byte <= 57u64)) {
                                                v_magnitude = add(mul(10u64, v_magnitude)?, sub(v_byte, 48u64)?)?;
                                                if !(v_magnitude < 9223372036854775808u64) {
                                                    return Err(Stop::Failed("Malformed", 0u64));
                                                }
                                            } else {
                                                if !!(!!(v_magnitude == 0u64) && !(v_negative == 0u64)) {
                                                    return Err(Stop::Failed("Malformed", 0u64));
                                                }
                                                v_ended = 1u64;
                                                v_place = 3u64;
                                                if !(!(v_byte == 32u64) && !(v_byte == 9u64)) {
                                                    if (v_place == 1u64) {
                                                        v_place = 2u64;
                                                    }
                                                } else {
                                                    if !(!(v_byte == 10u64) && !(v_byte == 13u64)) {
                                                        v_place = 1u64;
                                                    } else {
                                                        if !(v_byte == 99u64) {
                                                            return Err(Stop::Failed("Malformed", 0u64));
                                                        }
                                                        v_place = 4u64;
                                                    }
                                                }
                                            }
                                        } else {
                                            if (v_place == 4u64) {
                                                if (v_byte == 10u64) {
                                                    v_place = 1u64;
                                                }
                                            } else {
                                                if ((48u64 <= v_byte) && (v_byte <= 57u64)) {
                                                    if (v_place == 5u64) {
                                                        v_negative = 1u64;
                                                    } else {
                                                        v_negative = 0u64;
                                                    }
                                                    v_magnitude = sub(v_byte, 48u64)?;
                                                    v_place = 0u64;
                                                } else {
                                                    if !!(v_place == 5u64) {
                                                        return Err(Stop::Failed("Malformed", 0u64));
                                                    }
                                                    if (v_byte == 45u64) {
                                                        v_place = 5u64;
                                                    } else {
                                                        if !(!(v_byte == 32u64) && !(v_byte == 9u64)) {
                                                            if (v_place == 1u64) {
                                                                v_place = 2u64;
                                                            }
                                                        } else {
                                                            if !(!(v_byte == 10u64) && !(v_byte == 13u64)) {
                                                                v_place = 1u64;
                                                            } else {
                                                                if !(v_byte == 99u64) {
                                                                    return Err(Stop::Failed("Malformed", 0u64));
                                                                }
                                                                v_place = 4u64;
                                                            }
                                                        }
                                                    }
                                                }
                                            }
                                        }
                                        if !(v_ended == 0u64) {
                                            return Err(Stop::Failed("Malformed", 0u64));
                                        }
                                    }
                                } else {
                                    if (v_stage == 5u64) {
                                        if !!(!(v_byte == 32u64) && !(v_byte == 9u64)) {
                                            if !!(!(v_byte == 10u64) && !(v_byte == 13u64)) {
                                                return Err(Stop::Failed("Malformed", 0u64));
                                            }
                                            if !(v_phase == 0u64) {
                                                if (v_phase == 1u64) {
                                                    if !((v_open == 0u64) && (v_has_empty == 0u64)) {
                                                        return Err(Stop::Failed("Malformed", 0u64));
                                                    }
                                                    if (!(v_clauses == 0u64) && (v_unbroken == 0u64)) {
                                                        v_may_be_lost = 1u64;
                                                    } else {
                                                        v_may_be_lost = 0u64;
                                                    }
                                                    v_phase = 0u64;
                                                } else {
                                                    v_unbroken = 0u64;
                                                }
                                            }
                                        }
                                        v_stage = 6u64;
                                    } else {
                                        if (v_stage == 6u64) {
                                            if (v_byte == 99u64) {
                                                v_stage = 7u64;
                                            } else {
                                                if !!(!(v_byte == 32u64) && !(v_byte == 9u64)) {
                                                    if !!(!(v_byte == 10u64) && !(v_byte == 13u64)) {
                                                        return Err(Stop::Failed("Malformed", 0u64));
                                                    }
                                                    if !(v_phase == 0u64) {
                                                        if (v_phase == 1u64) {
                                                            if !((v_open == 0u64) && (v_has_empty == 0u64)) {
                                                                return Err(Stop::Failed("Malformed", 0u64));
                                                            }
                                                            if (!(v_clauses == 0u64) && (v_unbroken == 0u64)) {
                                                                v_may_be_lost = 1u64;
                                                            } else {
                                                                v_may_be_lost = 0u64;
                                                            }
                                                            v_phase = 0u64;
                                                        } else {
                                                            v_unbroken = 0u64;
                                                        }
                                                    }
                                                }
                                                v_stage = 6u64;
                                            }
                                        } else {
                                            if (v_stage == 7u64) {
                                                if !(v_byte == 110u64) {
                                                    return Err(Stop::Failed("Malformed", 0u64));
                                                }
                                                v_stage = 8u64;
                                            } else {
                                                if (v_stage == 8u64) {
                                                    if !(v_byte == 102u64) {
                                                        return Err(Stop::Failed("Malformed", 0u64));
                                                    }
                                                    v_stage = 9u64;
                                                } else {
                                                    if (v_stage == 9u64) {
                                                        if !!(!(v_byte == 32u64) && !(v_byte == 9u64)) {
                                                            if !!(!(v_byte == 10u64) && !(v_byte == 13u64)) {
                                                                return Err(Stop::Failed("Malformed", 0u64));
                                                            }
                                                            if !(v_phase == 0u64) {
                                                                if (v_phase == 1u64) {
                                                                    if !((v_open == 0u64) && (v_has_empty == 0u64)) {
                                                                        return Err(Stop::Failed("Malformed", 0u64));
                                                                    }
                                                                    if (!(v_clauses == 0u64) && (v_unbroken == 0u64)) {
                                                                        v_may_be_lost = 1u64;
                                                                    } else {
                                                                        v_may_be_lost = 0u64;
                                                                    }
                                                                    v_phase = 0u64;
                                                                } else {
                                                                    v_unbroken = 0u64;
                                                                }
                                                            }
                                                        }
                                                        v_stage = 0u64;
                                                    } else {
                                                        if (v_stage == 10u64) {
                                                            if !!(!(v_byte == 32u64) && !(v_byte == 9u64)) {
                                                                if !!(!(v_byte == 10u64) && !(v_byte == 13u64)) {
                                                                    return Err(Stop::Failed("Malformed", 0u64));
                                                                }
                                                                v_stage = 11u64;
                                                            }
                                                        } else {
                                                            if (v_strict == 1u64) {
                                                                v_ended = 0u64;
                                                                if (v_place == 0u64) {
                                                                    if ((48u64 <= v_byte) && (v_byte <= 57u64)) {
                                                                        v_magnitude = add(mul(10u64, v_magnitude)?, sub(v_byte, 48u64)?)?;
                                                                        if !(v_magnitude < 9223372036854775808u64) {
                                                                            return Err(Stop::Failed("Malformed", 0u64));
                                                                        }
                                                                    } else {
                                                                        if !!(!!(v_magnitude == 0u64) && !(v_negative == 0u64)) {
                                                                            return Err(Stop::Failed("Malformed", 0u64));
                                                                        }
                                                                        v_ended = 1u64;
                                                                        v_place = 3u64;
                                                                        if !(!(v_byte == 32u64) && !(v_byte == 9u64)) {
                                                                            if (v_place == 1u64) {
                                                                                v_place = 2u64;
                                                                            }
                                                                        } else {
                                                                            if !(!(v_byte == 10u64) && !(v_byte == 13u64)) {
                                                                                v_place = 1u64;
                                                                            } else {
                                                                                if !(v_byte == 99u64) {
                                                                                    return Err(Stop::Failed("Malformed", 0u64));
                                                                                }
                                                                                v_place = 4u64;
                                                                            }
                                                                        }
                                                                    }
                                                                } else {
                                                                    if (v_place == 4u64) {
                                                                        if (v_byte == 10u64) {
                                                                            v_place = 1u64;
                                                                        }
                                                                    } else {
                                                                        if ((48u64 <= v_byte) && (v_byte <= 57u64)) {
                                                                            if (v_place == 5u64) {
                                                                                v_negative = 1u64;
                                                                            } else {
                                                                                v_negative = 0u64;
                                                                            }
                                                                            v_magnitude = sub(v_byte, 48u64)?;
                                                                            v_place = 0u64;
                                                                        } else {
                                                                            if !!(v_place == 5u64) {
                                                                                return Err(Stop::Failed("Malformed", 0u64));
                                                                            }
                                                                            if (v_byte == 45u64) {
                                                                                v_place = 5u64;
                                                                            } else {
                                                                                if !(!(v_byte == 32u64) && !(v_byte == 9u64)) {
                                                                                    if (v_place == 1u64) {
                                                                                        v_place = 2u64;
                                                                                    }
                                                                                } else {
                                                                                    if !(!(v_byte == 10u64) && !(v_byte == 13u64)) {
                                                                                        v_place = 1u64;
                                                                                    } else {
                                                                                        if !(v_byte == 99u64) {
                                                                                            return Err(Stop::Failed("Malformed", 0u64));
                                                                                        }
                                                                                        v_place = 4u64;
                                                                                    }
                                                                                }
                                                                            }
                                                                        }
                                                                    }
                                                                }
                                                                if !!(!(v_ended == 0u64) && !(v_magnitude == 0u64)) {
                                                                    return Err(Stop::Failed("Malformed", 0u64));
                                                                }
                                                            }
                                                        }
                                                    }
                                                }
                                            }
                                        }
                                    }
                                }
                            }
                        }
                    }
                }
            }
        }
        self.piece = Vec::new();
        if !!(!(v_stage == 0u64) && !(v_stage == 11u64)) {
            return Err(Stop::Failed("Malformed", 0u64));
        }
        if !!(!(v_place == 1u64) && !((v_stage == 11u64) && (v_strict == 0u64))) {
            return Err(Stop::Failed("Malformed", 0u64));
        }
        if !((v_phase == 0u64) && (v_open == 0u64)) {
            return Err(Stop::Failed("Malformed", 0u64));
        }
        if !(v_clauses == v_announced) {
            if !((v_may_be_lost == 0u64) && (v_has_empty == 0u64)) {
                return Err(Stop::Failed("Malformed", 0u64));
            }
            if !!(!(v_strict == 0u64) && !(v_announced <= v_clauses)) {
                return Err(Stop::Failed("Malformed", 0u64));
            }
        }
        Ok(0)
    }

    fn p_read_model(&mut self, outside: &mut dyn Outside) -> Result<u64, Stop> {
        let mut v_place: u64 = 0;
        let mut v_is_over: u64 = 0;
        let mut v_byte: u64 = 0;
        let mut v_ended: u64 = 0;
        let mut v_magnitude: u64 = 0;
        let mut v_negative: u64 = 0;
        self.parsed.clear();
        v_place = 1u64;
        while (v_is_over == 0u64) {
            let mut message = std::mem::take(&mut self.piece);
            message.clear();
            outside.model(self, &mut message)?;
            self.piece = message;
            if (length(self.piece.as_slice()) == 0u64) {
                v_is_over = 1u64;
                self.piece.push_word(10u64)?;
            }
            for &cell in self.piece.as_slice() {
                v_byte = u64::from(cell);
                if !(v_byte < 256u64) {
                    return Err(Stop::Failed("Malformed", 0u64));
                }
                v_ended = 0u64;
                if (v_place == 0u64) {
                    if ((48u64 <= v_byte) && (v_byte <= 57u64)) {
                        v_magnitude = add(mul(10u64, v_magnitude)?, sub(v_byte, 48u64)?)?;
                        if !(v_magnitude < 9223372036854775808u64) {
                            return Err(Stop::Failed("Malformed", 0u64));
                        }
                    } else {
                        if !!(!!(v_magnitude == 0u64) && !(v_negative == 0u64)) {
                            return Err(Stop::Failed("Malformed", 0u64));
                        }
                        v_ended = 1u64;
                        v_place = 3u64;
                        if !(!(v_byte == 32u64) && !(v_byte == 9u64)) {
                            if (v_place == 1u64) {
                                v_place = 2u64;
                            }
                        } else {
                            if !(!(v_byte == 10u64) && !(v_byte == 13u64)) {
                                v_place = 1u64;
                            } else {
                                if !(v_byte == 99u64) {
                                    return Err(Stop::Failed("Malformed", 0u64));
                                }
                                v_place = 4u64;
                            }
                        }
                    }
                } else {
                    if (v_place == 4u64) {
                        if (v_byte == 10u64) {
                            v_place = 1u64;
                        }
                    } else {
                        if ((48u64 <= v_byte) && (v_byte <= 57u64)) {
                            if (v_place == 5u64) {
                                v_negative = 1u64;
                            } else {
                                v_negative = 0u64;
                            }
                            v_magnitude = sub(v_byte, 48u64)?;
                            v_place = 0u64;
                        } else {
                            if !!(v_place == 5u64) {
                                return Err(Stop::Failed("Malformed", 0u64));
                            }
                            if (v_byte == 45u64) {
                                v_place = 5u64;
                            } else {
                                if !(!(v_byte == 32u64) && !(v_byte == 9u64)) {
                                    if (v_place == 1u64) {
                                        v_place = 2u64;
                                    }
                                } else {
                                    if !(!(v_byte == 10u64) && !(v_byte == 13u64)) {
                                        v_place = 1u64;
                                    } else {
                                        if !(v_byte == 99u64) {
                                            return Err(Stop::Failed("Malformed", 0u64));
                                        }
                                        v_place = 4u64;
                                    }
                                }
                            }
                        }
                    }
                }
                if (v_ended == 1u64) {
                    if !!(v_magnitude == 0u64) {
                        return Err(Stop::Failed("Malformed", 0u64));
                    }
                    if !(v_magnitude < 2147483648u64) {
                        return Err(Stop::Failed("Malformed", 0u64));
                    }
                    self.parsed.push_word(add(mul(2u64, v_magnitude)?, v_negative)?)?;
                    self.parsed.push_word(0u64)?;
                }
            }
        }
        self.piece = Vec::new();
        if !(v_place == 1u64) {
            return Err(Stop::Failed("Malformed", 0u64));
        }
        Ok(0)
    }

    fn p_set_values(&mut self, outside: &mut dyn Outside, mut v_file: u64) -> Result<u64, Stop> {
        let mut v_position: u64 = 0;
        let mut v_l: u64 = 0;
        while (v_position < length(self.files.row(v_file))) {
            v_position = self.p_next_clause(outside, v_file, v_position)?;
            if !(length(self.literals.as_slice()) == 1u64) {
                return Err(Stop::Failed("Protocol", 6u64));
            }
            for &cell in self.literals.as_slice() {
                v_l = u64::from(cell);
                self.values.store(div(v_l, 2u64)?, v_l)?;
            }
        }
        Ok(0)
    }

    fn p_first_unsatisfied(&mut self, outside: &mut dyn Outside, mut v_file: u64) -> Result<u64, Stop> {
        let mut v_position: u64 = 0;
        let mut v_count: u64 = 0;
        let mut v_satisfied: u64 = 0;
        let mut v_l: u64 = 0;
        while (v_position < length(self.files.row(v_file))) {
            v_position = self.p_next_clause(outside, v_file, v_position)?;
            v_count = add(v_count, 1u64)?;
            v_satisfied = 0u64;
            for &cell in self.literals.as_slice() {
                v_l = u64::from(cell);
                if (self.values.lookup(div(v_l, 2u64)?) == v_l) {
                    v_satisfied = 1u64;
                }
            }
            if (v_satisfied == 0u64) {
                return Ok(v_count);
            }
        }
        return Ok(0u64);
        Ok(0)
    }

    fn p_check_model(&mut self, outside: &mut dyn Outside) -> Result<u64, Stop> {
        let mut v__: u64 = 0;
        let mut v_number: u64 = 0;
        v__ = self.p_receive_names(outside)?;
        v__ = self.p_set_values(outside, 2u64)?;
        v_number = self.p_first_unsatisfied(outside, 2u64)?;
        if !(v_number == 0u64) {
            return Err(Stop::Failed("ModelContradictsItself", v_number));
        }
        v_number = self.p_first_unsatisfied(outside, 0u64)?;
        if !(v_number == 0u64) {
            return Err(Stop::Failed("ClauseNotSatisfied", v_number));
        }
        v_number = self.p_first_unsatisfied(outside, 1u64)?;
        if !(v_number == 0u64) {
            return Err(Stop::Failed("AssumptionNotSatisfied", v_number));
        }
        Ok(0)
    }

    fn p_satisfy(&mut self, outside: &mut dyn Outside) -> Result<u64, Stop> {
        let mut v__: u64 = 0;
        v__ = self.p_strictly_read_formula(outside)?;
        self.files.store_row(0u64, self.parsed.as_slice())?;
        self.parsed = Vec::new();
        v__ = self.p_read_assumptions(outside)?;
        self.files.store_row(1u64, self.parsed.as_slice())?;
        self.parsed = Vec::new();
        v__ = self.p_read_model(outside)?;
        self.files.store_row(2u64, self.parsed.as_slice())?;
        self.parsed = Vec::new();
        v__ = self.p_check_model(outside)?;
        Ok(0)
    }
}
